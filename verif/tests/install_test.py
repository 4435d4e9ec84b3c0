"""A stranger's txcache: installed from a fresh copy that is then deleted, and used without root."""

import gzip
import os
import re
import shutil
import subprocess
import tarfile
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
NOBODY = {"user": 65534, "group": 65534, "extra_groups": []} if os.geteuid() == 0 else {}


def execute(*command, **options):
    run = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert run.returncode == 0, f"{command}\n{run.stdout}{run.stderr}"
    return run


def files_below(folder):
    return {str(file.relative_to(folder)) for file in folder.rglob("*") if not file.is_dir()}


def files_of(tarball):
    with tarfile.open(tarball) as archive:
        return {name.split("/", 1)[1] for name in archive.getnames()}


class InstallTest(unittest.TestCase):
    """The sources go through a tarball and then a git URL, so that one build tries both."""

    @classmethod
    def setUpClass(cls):
        temporary = tempfile.TemporaryDirectory(prefix="txcache install ")
        cls.root = Path(cls.enterClassContext(temporary))
        cls.root.chmod(0o755)
        cls.home = cls.root / "home"
        cls.home.mkdir()
        # Nothing of the make that runs this test, nor of its model cache.
        cls.environment = {"PATH": os.environ["PATH"], "HOME": str(cls.home)}
        quickly = "-DCMAKE_BUILD_TYPE=Unoptimized -DCMAKE_UNITY_BUILD_BATCH_SIZE=40"
        cls.environment["CMAKE_FLAGS"] = quickly
        checkout = cls.fresh_checkout()

        def make(*arguments):
            execute("make", *arguments, cwd=checkout, env=cls.environment, umask=0o077)

        cls.prefix = cls.home / ".local"
        cls.stage = cls.root / "stage"
        make("install", "PREFIX=~/.local")
        make("install", "PREFIX=/opt/it's here", f"DESTDIR={cls.stage}")
        make("install", f"DESTDIR={cls.root / 'undone'}")
        cls.default_files = files_below(cls.root / "undone")
        make("package")
        make("uninstall")
        cls.packages = Path(shutil.move(checkout / "build" / "packages", cls.root))
        (cls.deb,) = cls.packages.glob("*.deb")
        execute("dpkg-deb", "--extract", cls.deb, cls.root / "deb")
        shutil.rmtree(checkout)
        if NOBODY:
            os.chown(cls.home, NOBODY["user"], NOBODY["group"])

    @classmethod
    def fresh_checkout(cls):
        execute(ROOT / "packaging" / "source-tarball", cls.root)
        (cls.tarball,) = cls.root.glob("*.tar.gz")
        execute("tar", "xf", cls.tarball, cwd=cls.root)
        unpacked = cls.root / cls.tarball.name.removesuffix(".tar.gz")
        execute(unpacked / "packaging" / "source-tarball", cls.root / "repacked")
        for step in (["init"], ["add", "."], ["commit", "--message", "Unpack"]):
            author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
            execute("git", *author, *step, cwd=unpacked, env=cls.environment)
        execute("git", "clone", unpacked.as_uri(), cls.root / "checkout", env=cls.environment)
        shutil.rmtree(unpacked)
        return cls.root / "checkout"

    def as_user(self, *command):
        return execute(*command, cwd=self.home, env=self.environment, **NOBODY)

    def assert_works(self, prefix, ways):
        txsim = prefix / "bin" / "txsim"
        data = prefix / "share" / "txcache"
        self.assertIn(str(data), self.as_user(txsim, "run", "--help").stdout)
        tiny = ["--protocol", "dptm", "--machine", "tiny"]
        self.as_user(txsim, "run", data / "verif/scenarios/dptm/false-sharing.scn", *tiny)
        self.as_user(txsim, "random", "--accesses", "2000", *tiny)
        self.as_user(txsim, "regress", "--accesses", "100", *tiny)
        self.as_user(txsim, "bench", data / "examples/bank.cpp", *tiny)
        self.as_user(prefix / "bin" / "txcc", data / "examples/riscv/bank.c", "-o", "bank.elf")
        self.as_user(txsim, "exec", "bank.elf", "--fast-forward", *tiny, "--", "-t", "2")
        geometry = ["--cores", "1", "--set", f"l1.ways={ways}"]
        run = self.as_user(txsim, "random", "--accesses", "2000", *geometry)
        self.assertIn(f"building the moesi model for 1 cores, L1 2x{ways}", run.stderr)


class WithoutItsCheckout(InstallTest):
    def test_prefix_works(self):
        self.assert_works(self.prefix, ways=1)

    def test_deb_works(self):
        self.assert_works(self.root / "deb" / "usr", ways=3)

    def test_destdir_holds_the_same_files_and_no_path(self):
        staged = self.stage / "opt" / "it's here"
        files = files_below(self.prefix)
        self.assertEqual(files_below(self.stage), {f"opt/it's here/{file}" for file in files})
        self.assertEqual(self.default_files, {f"usr/local/{file}" for file in files})
        for file in files:
            self.assertFalse(bytes(self.root) in (staged / file).read_bytes(), file)
        self.assertIn("tiny", self.as_user(staged / "bin" / "txsim", "list").stdout)

    def test_uninstall_leaves_no_file(self):
        self.assertEqual(files_below(self.root / "undone"), set())

    def test_deb_depends_on_the_tools_and_libraries(self):
        depends = execute("dpkg-deb", "--field", self.deb, "Depends").stdout
        for package in ("verilator", "g++", "zlib1g-dev", "libboost-context", "libfmt", "libc6"):
            self.assertIn(package, depends)
        listing = execute("dpkg-deb", "--contents", self.deb).stdout
        self.assertEqual({line.split()[1] for line in listing.splitlines()}, {"root/root"})

    def test_deb_has_a_changelog_and_a_man_page_for_each_program(self):
        usr = self.root / "deb" / "usr"
        pages = {f"man1/{program}.1.gz" for program in files_below(usr / "bin")}
        self.assertEqual(files_below(usr / "share/man"), pages)
        log = gzip.decompress((usr / "share/doc/txcache/changelog.gz").read_bytes()).decode()
        version = execute("dpkg-parsechangelog", "-l-", "-SVersion", input=log).stdout
        self.assertEqual(version, execute("dpkg-deb", "--field", self.deb, "Version").stdout)

    def test_tarballs_have_the_sources_and_nothing_built(self):
        sources = files_of(self.tarball)
        self.assertIn("rtl/txc_top.sv", sources)
        for folder in (self.packages, self.root / "repacked"):
            self.assertEqual(files_of(folder / self.tarball.name), sources)

    def test_headers_need_no_other(self):
        include = self.prefix / "include" / "txcache"
        unit = "".join(f'#include "{header}"\n' for header in files_below(include))
        execute(
            "c++",
            "-std=c++20",
            "-fsyntax-only",
            "-I",
            include,
            "-xc++",
            "-",
            input=unit,
            cwd=self.root,
        )

    def test_own_googletest_builds_and_passes_as_the_manual_says(self):
        manual = (ROOT / "docs/verify/cpp-library.md").read_text()
        (commands,) = re.findall(r"```sh\n(.*?)```", manual, re.DOTALL)
        self.assertIn("0 tests failed out of 4", self.as_user("bash", "-ec", commands).stdout)


if __name__ == "__main__":
    unittest.main()

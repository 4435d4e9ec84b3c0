#!/usr/bin/env python3
"""Prints the protocols, one a line, for make and the shell."""

import argparse

from declarations import PROTOCOLS, TRAITS

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trait", choices=TRAITS, help="only the protocols that have it")
    parser.add_argument("--without", choices=TRAITS, help="only those that lack this trait")
    parser.add_argument("--numbers", action="store_true", help="txc_top's `Protocol`, and no names")
    flags = parser.parse_args()
    for protocol in PROTOCOLS:
        if (not flags.trait or protocol.has(flags.trait)) and not protocol.has(flags.without):
            print(protocol.table["number"] if flags.numbers else protocol.folder.name)

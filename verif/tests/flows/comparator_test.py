"""The study of the VID comparators."""

import unittest

from flow_support import FlowTest

from cells.technology import Technology
from comparators import comparator


class Comparators(FlowTest):
    def test_only_the_cascade_switches_with_its_second_cycle(self):
        cells = Technology().stage_cells(self.folder)
        plain, cascaded = (comparator.synthesize(s, cells) for s in comparator.SOURCES)
        for each in (plain, cascaded):
            self.assertTrue(200 < each.delay_ps < 2000, each.delay_ps)
            self.assertTrue(200 < each.area_um2 < 2000, each.area_um2)
        first, second = (f"1{cascade}001000010000" for cascade in "01")
        self.assertEqual(plain.switched(first, second), 0)
        self.assertGreater(cascaded.switched(first, second), 0)


if __name__ == "__main__":
    unittest.main()

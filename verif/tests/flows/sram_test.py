"""The model of an SRAM's area, delay and energy."""

import unittest

from flow_support import IHP, FlowTest

from cells import sram_model


class ModelsSrams(FlowTest):
    def test_fit_is_as_close_as_the_manual_says(self):
        for depth, width, *published in sram_model.PUBLISHED["macros"]:
            model = sram_model.estimate(depth, width, IHP)
            figures = model.area_um2, model.access_ns, model.read_pj, model.write_pj
            for ours, theirs, error in zip(
                figures, published, (0.02, 0.03, 0.06, 0.01), strict=True
            ):
                self.assertAlmostEqual(ours / theirs, 1, delta=error)

    def test_at_180_nm_it_is_no_smaller_than_openrams_macro_at_130(self):
        process = sram_model.Process(180, 0.1, 1.8)
        self.assertGreater(sram_model.estimate(512, 32, process).area_um2, 284_538)

    def test_a_wider_or_deeper_array_is_several_macros(self):
        one, many = sram_model.estimate(1024, 32, IHP), sram_model.estimate(2048, 512, IHP)
        self.assertAlmostEqual(many.area_um2 / one.area_um2, 32)
        self.assertAlmostEqual(many.read_pj / one.read_pj, 16)
        self.assertAlmostEqual(many.access_ns - one.access_ns, 0.0613)
        self.assertAlmostEqual(many.index_setup_ns - one.index_setup_ns, 2.5 * 0.0613)
        self.assertGreater(one.access_ns, sram_model.estimate(1024, 8, IHP).access_ns)


if __name__ == "__main__":
    unittest.main()

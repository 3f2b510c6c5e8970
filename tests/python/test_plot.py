"""The choices about a picture, from Python."""
import pickle

import matplotlib.pyplot
import sdckit
from support import Case

matplotlib.use("agg")
AWKWARD = ["_a $x^2$ \\$ % é", "$\\frac$ & #"]


class Plot(Case):
    def drawn(self, result, *axes, **choices):
        figure = result.plot(*axes, **choices)
        self.addCleanup(matplotlib.pyplot.close, figure)
        figure.canvas.draw()
        return figure

    def legend(self, result, **choices):
        return [text.get_text() for text in self.drawn(result, **choices).legends[0].get_texts()]

    def test_the_verb_and_plot_take_the_same_choices(self):
        methods = dict(precond=["min-sr-s", "min-sr-flex"], K=range(1, 5))
        choices = dict(figure_width="8.5cm", label=["A", "B"], no_caption=True)
        for figure in (self.drawn(sdckit.contour(**methods, **choices)),
                       self.drawn(sdckit.contour(**methods), **choices)):
            self.assertAlmostEqual(figure.get_figwidth() * 2.54, 8.5)
            self.assertEqual([text.get_text() for text in figure.legends[0].get_texts()],
                             ["A", "B"])
            self.assertEqual(figure.texts, [])
            self.assertEqual(len({axes.get_position().y0 for axes in figure.axes}), 2)
            self.assertEqual({axes.title.get_fontsize() for axes in figure.axes}, {8})

    def test_plot_overrides_the_verb(self):
        result = sdckit.solve("lorenz", steps=[20, 40], label="A", no_caption=True)
        self.assertEqual(self.legend(result, label="B"), ["B"])
        self.assertIn("error", self.drawn(result, no_caption=False).texts[0].get_text())

    def test_everything_is_on_the_page(self):
        for result in (sdckit.spectrum(M=range(2, 6), precond=["lu", "ie"]), sdckit.nilpotent(M=3),
                       sdckit.grid(of="rho", size=(30, 30)), sdckit.convergence(M=2)):
            figure = self.drawn(result, figure_width="8.5cm")
            used = figure.get_tightbbox()
            self.assertTrue(figure.bbox_inches.padded(0.02).contains(used.x0, used.y0), used)
            self.assertTrue(figure.bbox_inches.padded(0.02).contains(used.x1, used.y1), used)

    def test_a_member_of_a_batch_keeps_its_label(self):
        batch = sdckit.stability(M=2, K=2, precond=["min-sr-s", "ie"], label=["A", "B"])
        self.assertEqual(self.legend(pickle.loads(pickle.dumps(batch[1])))[0], "B")
        grids = sdckit.grid(K=[1, 2], size=(9, 9), label=["one", "two"])
        self.assertTrue(self.drawn(grids[1]).axes[0].get_title().startswith("two"))

    def test_labels_stay_text(self):
        with matplotlib.rc_context({"svg.fonttype": "none"}):
            for result in (sdckit.contour(precond=["lu", "ie"]), sdckit.contour(K=[1, 2])):
                self.drawn(result, label=AWKWARD).savefig(self.dir / "p.svg")
                for label in AWKWARD:
                    self.assertIn(f">{label.replace('&', '&amp;')}</text>", self.read("p.svg"))

    def test_given_axes_get_the_legend(self):
        axes = matplotlib.figure.Figure().add_subplot()
        sdckit.contour(precond=["lu", "ie"]).plot(axes, label=["A", "B"])
        self.assertEqual([text.get_text() for text in axes.get_legend().get_texts()], ["A", "B"])

    def test_pgfplots_is_the_file_of_the_command(self):
        sdckit.contour(rk="rk4", figure_width="8cm", label="RK", output=self.dir / "a.tex")
        self.sdckit("contour --rk rk4 --figure-width 8cm --label RK -o b.tex")
        self.assertEqual(self.read("a.tex"), self.read("b.tex"))

    def test_bad_choices(self):
        result = sdckit.contour(rk="rk4")
        with self.assertRaisesRegex(sdckit.InputError, "^figure_width needs a number with cm"):
            result.plot(figure_width=8.5)
        with self.assertRaisesRegex(sdckit.InputError, "^label needs .* but got 2"):
            result.plot(label=["A", "B"])
        with self.assertRaisesRegex(TypeError, "does not go with ax"):
            result.plot(object(), figure_width="8cm")

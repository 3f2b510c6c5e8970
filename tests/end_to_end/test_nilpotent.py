"""The verb nilpotent, and claims about its counts."""
import csv

from support import Case


class Nilpotent(Case):
    def test_the_published_diagonals_lie_beside_the_best_solution(self):
        found = self.result("nilpotent -M 3")
        best = found["max_rho_imaginary"].index(min(found["max_rho_imaginary"]))
        self.assertEqual(found["preconds"][best], "nilpotent:0.32038,0.13997,0.37167")
        self.assertIn("beside vdhs, beside min3", found["labels"][best])
        self.assertEqual(found["diagonals"][found["min_sr_s_index"]],
                         self.result("coeffs -M 3")["diagonal"][0])

    def test_csv_has_a_row_for_each_real_solution(self):
        rows = list(csv.DictReader(
            self.sdckit("nilpotent -M 2..3 --format csv").stdout.splitlines()))
        self.assertEqual([row["M"] for row in rows], ["2"] * 2 + ["3"] * 4)
        self.assertEqual([float(x) for x in rows[2]["diagonal"].split()],
                         self.result("coeffs -M 3")["diagonal"][0])

    def test_results_do_not_depend_on_the_threads(self):
        for words in ("nilpotent -M 5", "nilpotent -M 6 --starts 150"):
            self.assertEqual(self.result(words), self.result(words + " --threads 1"))

    def test_a_list_that_is_not_complete_proves_only_lower_bounds(self):
        claims = "--claim increasing_solutions=1 --claim real_solutions>=1 --claim solutions=0"
        for nodes, verdicts in (("-M 3", ["holds", "holds", "refuted"]),
                                ("-M 2 --node-type equid", ["undecided", "holds", "refuted"])):
            self.assertEqual([each["verdict"] for each in
                              self.results(f"verify {nodes} {claims}", status=1)], verdicts)

    def test_completeness_that_is_not_shown_is_undecided(self):
        claims = "--claim complete=true --claim complete=false"
        for nodes, verdicts in (("-M 3", ["holds", "refuted"]),
                                ("-M 2 --node-type equid", ["undecided", "undecided"])):
            self.assertEqual([each["verdict"] for each in
                              self.results(f"verify {nodes} {claims}", status=1)], verdicts)

    def test_every_family_has_its_solutions_and_their_radii(self):
        found = self.results("nilpotent -M 2..4 --node-type all --quad-type all")
        self.assertEqual(len(found), 3 * 24)
        for each in found:
            self.assertEqual(each["labels"][each["min_sr_s_index"]].split(",")[0], "min-sr-s")
            self.assertEqual(len(each["max_rho_imaginary"]), each["real_solutions"])

    def test_the_second_increasing_solution_on_equidistant_nodes_is_not_positive(self):
        for found in self.results("nilpotent -M 3,4 --node-type equid"):
            second = found["diagonals"][found["labels"].index("increasing")]
            self.assertLess(second[0], 0)

    def test_many_nodes_are_searched(self):
        found = self.result("nilpotent -M 13 --starts 4")
        self.assertEqual((found["complete"], found["evidence"], found["worst_evidence"]),
                         (False, "proved", "numerical"))
        self.assertEqual(found["labels"][found["min_sr_s_index"]], "min-sr-s")
        for precond in found["preconds"]:
            self.assertTrue(self.result(f"spectrum -M 13 -p {precond}")["stiff_nilpotent"])

    def test_refusals_and_the_picture(self):
        self.refuses("nilpotent -M 17", "16")
        self.refuses("nilpotent -p lu", "about nodes alone")
        self.refuses("nilpotent --counts-only -o solutions.svg", "--counts-only")
        self.sdckit("nilpotent -M 3 -o solutions.svg")
        self.assertIn("4 real solutions", self.read("solutions.svg"))

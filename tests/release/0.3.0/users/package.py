"""Uses the Python package."""
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy

import sdckit
from sdckit import coefficients


def show(title, *values):
    print(f"{title}:", *(value.tolist() if hasattr(value, "tolist") else value for value in values))


names = ["Error", "InputError", "LimitError", "NoSuchMethod", "Result", "Results", "SdckitWarning",
         "SolverError", "coefficients", "convergence", "nilpotent", "contour", "design",
         "grid", "order", "qmat", "reproduce", "solve", "spectrum", "stability", "tableau",
         "transfer", "verify"]
show("exported", set(names) <= set(sdckit.__all__), "list" in sdckit.__all__,
     callable(sdckit.qmat.install), callable(sdckit.qmat.uninstall), type(sdckit.__version__))

table = coefficients(M=2, precond="min-sr-flex", sweeps=3, explicit="ee", extras=["eigen"])
show("table", table.nodes, table["weights"], table.QDelta.shape, table.QDelta.dtype,
     table.diagonal, table.QDelta_explicit[0], table.evidence, table.warnings, table.rk, table.M)
show("result", isinstance(table, sdckit.Result), len(table), "Q" in table, "Q" in table.keys(),
     dict(table)["sweeps"], [each.M for each in table], table[0].M,
     pickle.loads(pickle.dumps(table)).nodes)
show("spellings", coefficients(nodes=2, K=2, extras="dense", dtype="float32").dense.dtype,
     coefficients(M=2, node_type="CHEBY_2", quad_type="GAUSS", interval=(1, 3), only="nodes",
                  layout="padded", threads=1, quiet=True).nodes)
show("types", coefficients(M=2, dtype=numpy.float32).Q.dtype, coefficients(dtype=float).Q.dtype,
     coefficients(M=2, dtype=numpy.longdouble).Q.dtype == numpy.longdouble,
     coefficients(M=2, dtype="float128").nodes,
     coefficients(nodes=[Fraction(1, 3), Decimal(1)], digits=30).Q[0])

for own in (dict(precond=[0.25, "2/3"]), dict(diagonals=[[0.25, 0.5], [0.5, 0.25]]),
            dict(precond=[[0.25, 0], [0.5, 0.25]]),
            dict(QDelta=numpy.array([[[0.25, 0], [0.5, 0.25]], [[1, 0], [0, 1]]]))):
    show("own", coefficients(M=2, K=2, explicit=[[0, 0], [1, 0]], **own).QDelta)
half = Fraction(1, 2)
trapezoid = ([[0, 0], [half, half]], [half, half])
for given in (trapezoid, (*trapezoid, [0, 1]), dict(zip("Ab", trapezoid)), "0 0\n1/2 1/2\n1/2 1/2"):
    show("tableau", sdckit.order(tableau=given).order)
show("pair", sdckit.order(tableau=trapezoid,
                          explicit_tableau=([[0, 0], [1, 0]], [half, half])).explicit_order,
     sdckit.tableau(rk="ars222").A_explicit)

batch = sdckit.order(precond=["min-sr-ns", "lu"], sweeps=range(2, 4))
show("batch", isinstance(batch, sdckit.Results), len(batch), batch.order, batch[-1].precond,
     type(sdckit.order(M=[2])).__name__, pickle.loads(pickle.dumps(batch)).sweeps)

radii = sdckit.spectrum(M=2, worst=True, at=-1 + 2j)
show("spectrum", radii.rho_stiff, radii.stiff_index, radii.rho_at, radii.max_rho_real,
     radii.rounded.max_power, radii.per_sweep[0].sweep, radii.within_rounding)
stable = sdckit.stability(M=2, precond="lu", explicit="ee", growth=0.01, at=-1, explicit_at=1j)
show("stability", stable.a_stable, stable.real_interval, stable.explicit_radius,
     sdckit.stability(M=2, precond=[0.25841838, 0.64494897]).within_rounding.l_stable)
show("verify", sdckit.verify(claim=["order>=4", "a_stable=false"]).verdict,
     sdckit.verify("zero_claims.csv")[0].verdict)
region = sdckit.contour(rk="forward-euler", window=(-3, 1, -2, 2), level=0.5)
show("contour", region.curves[0].closed, region.window,
     type(region.plot()).__name__)
show("grid", sdckit.grid(rk="forward-euler", window=(0, 2, 0, 1), size=(3, 1)).values.round(9))
show("transfer", sdckit.transfer(M=2, to_nodes=[half, 1], extras="integration").forward)
runs = sdckit.solve("lorenz", M=2, steps=[50, 100], start="evaluate", end_time=0.5)
show("solve", runs.converged, runs.solves, round(runs[1].observed_order))
found = sdckit.design(M=2, require=["l-stable", "order=3"], divisors_only=True, time_limit=600)
show("design", found.l_stable, found.order >= 3, found.QDelta.shape,
     sdckit.stability(precond=found).l_stable)
counts = sdckit.convergence(M=3, precond="lu", eigenvalues=[-1, -2 + 3j], step_size=0.5)
show("convergence", counts.sweeps_needed, counts.evidence, counts.worst_z,
     sdckit.convergence(M=2, precond="lu", matrix=[[-1, 0], [1, -1]], step_size=3).sweeps_needed,
     counts.to_dict()["sweeps_needed"])
show("nilpotent", sdckit.nilpotent(M=3).solutions, sdckit.order(M=3, start="zero").order)
show("functions", sdckit.stability_function(M=2)([-1, 1j]).round(9),
     sdckit.rho_function(M=2, precond="lu")(-1).round(9),
     sdckit.iteration_matrix(M=3, explicit="pic")([[-1], [-2]], [0.1j, 0.2j, 0.3j]).shape)
show("list", "min-sr-s" in sdckit.list().name)

for options in (dict(k=2), dict(precond="none"), dict(M=300), dict(M=2, precond="tuned"),
                dict(M=2, precond="nilpotent:9,9")):
    try:
        coefficients(**options)
    except (TypeError, sdckit.Error) as error:
        show("error", type(error).__name__, isinstance(error, ValueError))

"""The Python package of release 0.2.0."""
import pickle
import warnings
from decimal import Decimal
from fractions import Fraction

import numpy

import sdckit


def show(title, *values):
    print(f"{title}:", *(value.tolist() if hasattr(value, "tolist") else value for value in values))


names = ["Error", "InputError", "LimitError", "NoSuchMethod", "Result", "Results", "SdckitWarning",
         "SolverError", "as_complex", "coefficients", "coeffs", "contour", "design", "grid",
         "order", "qmat", "reproduce", "solve", "spectrum", "stability", "tableau", "transfer",
         "verify"]
show("exported", set(names) <= set(sdckit.__all__), "list" in sdckit.__all__,
     callable(sdckit.qmat.install), callable(sdckit.qmat.uninstall), type(sdckit.__version__))

table = sdckit.coefficients(M=2, precond="min-sr-flex", sweeps=3, explicit="ee", extras=["eigen"])
show("table", table.nodes, table["weights"], table.QDelta.shape, table.QDelta.dtype,
     table.diagonal, table.QDelta_explicit[0], table.evidence, table.warnings, table.rk, table.M)
show("complex", table.Q_eigenvalues, sdckit.as_complex(table.Q_eigenvalues))
show("result", isinstance(table, sdckit.Result), len(table), "Q" in table, "Q" in table.keys(),
     dict(table)["sweeps"], [each.M for each in table], table[0].M,
     pickle.loads(pickle.dumps(table)).nodes)
show("aliases", sdckit.coeffs(nodes=2, K=2, with_="dense", float="float").dense.dtype,
     sdckit.coeffs(M=2, node_type="CHEBY_2", quad_type="GAUSS", interval=(1, 3), only="nodes",
                   layout="padded", threads=1, quiet=True).nodes)
show("types", sdckit.coeffs(M=2, dtype=numpy.float32).Q.dtype, sdckit.coeffs(dtype=float).Q.dtype,
     sdckit.coeffs(M=2, dtype=numpy.longdouble).Q.dtype == numpy.longdouble,
     sdckit.coeffs(M=2, dtype="float128").nodes,
     sdckit.coeffs(nodes=[Fraction(1, 3), Decimal(1)], digits=30).Q[0])

for precond in ([0.25, "2/3"], [[0.25, 0.5], [0.5, 0.25]], [[0.25, 0], [0.5, 0.25]],
                numpy.array([[[0.25, 0], [0.5, 0.25]], [[1, 0], [0, 1]]])):
    show("own", sdckit.coeffs(M=2, precond=precond, K=2, explicit=[[0, 0], [1, 0]]).QDelta)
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
stable = sdckit.stability(M=2, precond="lu", explicit="ee", growth=0.01, at=(-1, 0), explicit_at=1j)
show("stability", stable.a_stable, stable.real_interval, stable.value, stable.explicit_radius,
     sdckit.stability(M=2, precond=[0.25841838, 0.64494897]).within_rounding.l_stable)
show("verify", sdckit.verify(claim=["order>=4", "a_stable=false"]).verdict,
     sdckit.verify("files/stiff_claims.csv")[0].verdict)
region = sdckit.contour(rk="forward-euler", window=(-3, 1, -2, 2), level=0.5)
show("contour", region.curves[0].closed, region.curves[0].points.shape[1], region.window,
     type(region.plot()).__name__)
show("grid", sdckit.grid(rk="forward-euler", window=(0, 2, 0, 1), size=(3, 1)).values.round(9))
show("transfer", sdckit.transfer(M=2, to_nodes=[half, 1], extras="integration").forward)
runs = sdckit.solve("lorenz", M=2, steps=[50, 100], start="evaluate", end_time=0.5)
show("solve", runs.converged, runs.solves, round(runs[1].observed_order))
found = sdckit.design(M=2, require=["l-stable", "order=3"], divisors_only=True, time_limit=600)
show("design", found.l_stable, found.order >= 3, found.QDelta.shape)
show("list", "min-sr-s" in sdckit.list().name)

for options in (dict(k=2), dict(precond="none"), dict(M=300), dict(M=2, precond="tuned"),
                dict(M=2, precond="nilpotent:9,9")):
    try:
        sdckit.coefficients(**options)
    except (TypeError, sdckit.Error) as error:
        show("error", type(error).__name__, isinstance(error, ValueError))
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    sdckit.coefficients(M=12, dtype=numpy.float32)
show("warning", [warning.category is sdckit.SdckitWarning for warning in caught])

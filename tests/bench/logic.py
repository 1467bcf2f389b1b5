"""A line of conveyors. Each has a start latch, an interlock with the next, a drive that speeds up
and coasts, a belt position and a parcel count."""

from harness import Workload

# Every real is a multiple of 1/64, so the two languages cannot round differently.
KRUGOL_CONVEYOR = """\
пл{i} = (пл{i} | пц{i} < 3) & пц{i} < {batch} & !(пл{next} & пв{next} > 3.5)
Если пл{i} {{
  Если пв{i} < {top} {{ пв{i} = пв{i} + 0.25 }}
}} Иначе_Если пв{i} > 0 {{ пв{i} = пв{i} - 0.125 }} Иначе {{ пц{i} = 0 }}
пв{belt} = пв{belt} + пв{i} * 0.125
Если пв{belt} >= {length} {{
  пв{belt} = пв{belt} - {length}
  пц{i} = пц{i} + 1
  Всего = Всего + 1
}}
"""
C_CONVEYOR = """\
on[{i}] = (on[{i}] || count[{i}] < 3) && count[{i}] < {batch} && !(on[{next}] && x[{next}] > 3.5f);
if (on[{i}]) {{
  if (x[{i}] < {top}f) x[{i}] += 0.25f;
}} else if (x[{i}] > 0) x[{i}] -= 0.125f; else count[{i}] = 0;
x[{belt}] += x[{i}] * 0.125f;
if (x[{belt}] >= {length}f) {{ x[{belt}] -= {length}f; count[{i}]++; total++; }}
"""


def write_body(conveyor, size):
    return "".join(
        conveyor.format(i=i, next=i % size + 1, belt=size + i, batch=5 + i % 11,
                        top=2.0 + i % 3, length=4.0 + i % 7)
        for i in range(1, size + 1))


def conveyors(size):
    return Workload(title=f"{size:,} conveyors", cycles=10_000_000 // size,
                    krugol=write_body(KRUGOL_CONVEYOR, size),
                    c_declarations="_Bool on[65536]; short count[65536]; float x[65536];",
                    c=write_body(C_CONVEYOR, size))

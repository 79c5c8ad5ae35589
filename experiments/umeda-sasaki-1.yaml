name: umeda-sasaki-1
group: papers
takes: 7min
title: Umeda and Sasaki's experiment 1, rank one plus a diagonal
description: >
  Table 1 of "Computing determinants with rational function entries" compares three closed systems. Here the
  representations are compared on one arithmetic, and open systems stand in for the closed ones. An entry is one
  fraction with four terms above and below. Order 3 is added for the systems that finish none of the paper's.
  There are 10 instances, as in the paper. The methods that come closest to R-Minor have the longer limit.
task: det
generators:
  - {name: rational-rank-one, n: [3, 5, 6, 7], fractions: 1, terms: 4}
algorithms:
  - {name: r-minor, label: R-Minor, reduce: true}
  - {name: r-minor, label: R-Minor without gcds}
  - {name: u-minor, label: U-Minor}
  - {name: s-bareiss, label: S-Bareiss}
  - {name: common-minor, label: Common minor, limits: &longer {time: 8s}}
  - {name: common-bareiss, label: Common Bareiss}
  - {name: minor, label: Cleared minor}
  - auto
  - {name: sympy-domain, label: SymPy}
  - {name: symengine, label: SymEngine}
  - {name: pari, label: PARI/GP}
  - {name: singular, label: Singular, limits: *longer}
  - {name: maxima, label: Maxima, method: newdet, limits: *longer}
  - {name: ginac, label: GiNaC}
  - {name: giac, label: Giac, method: minor}
instances: 10
repeats: 1
count: false
limits: {time: 2s, memory: 8GB}
published: umeda-sasaki-1.csv
headings: {n: "#N"}
tables:
  - title: "Table 1: representations"
    rows: n
    aggregate: mean
    where: {algorithm: [R-Minor, R-Minor without gcds, U-Minor, S-Bareiss, Common minor, Common Bareiss, Cleared minor, auto]}
  - title: "Table 1: systems"
    rows: n
    aggregate: mean
    where:
      algorithm: [SymPy, SymEngine, PARI/GP, Singular, Maxima, GiNaC, Giac, GAL, Maple Minor, Maple Gauss, Mathematica Det,
                  Mathematica Expand, Mathematica Simplify]
claims:
  - text: Sums of fractions are several times faster than a common denominator
    source: Sections 2 and 5
    of: Common minor
    <<: &several {to: R-Minor, at_least: 3, over: geometric-mean, aggregate: mean, where: {n: [5, 6, 7]}}
  - text: They are several times faster than the best open system
    label: best system / R-Minor
    of: [SymPy, SymEngine, PARI/GP, Singular, Maxima, GiNaC, Giac]
    <<: *several

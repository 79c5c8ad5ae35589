name: umeda-sasaki-2
title: Umeda and Sasaki's experiment 2, random fractions, each with its own denominator
description: >
  Table 2 of "Computing determinants with rational function entries" compares three closed systems. Here the
  representations are compared on one arithmetic, and open systems stand in for the closed ones.
task: det
generators:
  - {name: rational-random, n: [4, 5], variables: 3, degree: 4}
  - {name: rational-random, n: 6, variables: 3, degree: 2}
algorithms:
  - {name: r-minor, label: R-Minor}
  - {name: u-minor, label: U-Minor}
  - {name: s-bareiss, label: S-Bareiss}
  - {name: common-minor, label: Common minor}
  - {name: common-bareiss, label: Common Bareiss}
  - {name: minor, label: Cleared minor}
  - auto
  - {name: sympy-domain, label: SymPy}
  - {name: symengine, label: SymEngine}
  - {name: pari, label: PARI/GP}
  - {name: singular, label: Singular, method: Mu}
  - {name: maxima, label: Maxima, method: newdet}
  - {name: ginac, label: GiNaC}
instances: 10
repeats: 1
count: false
limits: {time: 120s, memory: 8GB}
published: umeda-sasaki-2.csv
headings: {n: "#N"}
tables:
  - title: "Table 2: representations"
    rows: n
    aggregate: mean
    where: {algorithm: [R-Minor, U-Minor, S-Bareiss, Common minor, Common Bareiss, Cleared minor, auto]}
  - title: "Table 2: systems"
    rows: n
    aggregate: mean
    where:
      algorithm: [SymPy, SymEngine, PARI/GP, Singular, Maxima, GiNaC, GAL, Maple Minor, Maple Gauss, Mathematica Det,
                  Mathematica Expand, Mathematica Simplify]
claims:
  - {text: Sums of fractions beat a common denominator, of: Common minor, to: R-Minor, at_least: 3, aggregate: mean}

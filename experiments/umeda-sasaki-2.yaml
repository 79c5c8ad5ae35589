name: umeda-sasaki-2
group: papers
takes: 11min
title: Umeda and Sasaki's experiment 2, random fractions, each with its own denominator
description: >
  Table 2 of "Computing determinants with rational function entries" compares three closed systems. Here the
  representations are compared on one arithmetic, and open systems stand in for the closed ones. An entry is one
  fraction with two terms above and below. Order 3 is added for the systems that finish none of the paper's.
  There are 10 instances, as in the paper. The methods that come closest to R-Minor have the longer limit.
task: det
generators:
  - {name: rational-random, n: [3, 4, 5], variables: 3, degree: 4, fractions: 1}
  - {name: rational-random, n: 6, variables: 3, degree: 2, fractions: 1}
algorithms:
  - {name: r-minor, label: R-Minor, reduce: true}
  - {name: r-minor, label: R-Minor without gcds}
  - {name: u-minor, label: U-Minor}
  - {name: s-bareiss, label: S-Bareiss, where: &smaller {n: [3, 4, 5]}}
  - {name: common-minor, label: Common minor, limits: &longer {time: 8s}}
  - {name: common-bareiss, label: Common Bareiss, where: *smaller}
  - {name: minor, label: Cleared minor, where: *smaller}
  - auto
  - {name: sympy-domain, label: SymPy, where: *smaller}
  - {name: symengine, label: SymEngine, where: *smaller}
  - {name: pari, label: PARI/GP, where: *smaller}
  - {name: singular, label: Singular, where: *smaller}
  - {name: maxima, label: Maxima, method: newdet, limits: *longer, where: *smaller}
  - {name: ginac, label: GiNaC, where: *smaller}
  - {name: giac, label: Giac, method: minor, limits: *longer}
instances: 10
repeats: 1
count: false
limits: {time: 3s, memory: 8GB}
published: umeda-sasaki-2.csv
headings: {n: "#N"}
tables:
  - title: "Table 2: representations"
    rows: n
    aggregate: mean
    where: {algorithm: [R-Minor, R-Minor without gcds, U-Minor, S-Bareiss, Common minor, Common Bareiss, Cleared minor, auto]}
  - title: "Table 2: systems"
    rows: n
    aggregate: mean
    where:
      algorithm: [SymPy, SymEngine, PARI/GP, Singular, Maxima, GiNaC, Giac, GAL, Maple Minor, Maple Gauss, Mathematica Det,
                  Mathematica Expand, Mathematica Simplify]
claims:
  - text: Sums of fractions are several times faster than a common denominator
    source: Sections 2 and 5
    of: Common minor
    <<: &several {to: R-Minor, at_least: 3, over: geometric-mean, aggregate: mean, where: {n: [4, 5, 6]}}
  - text: They are several times faster than the best open system
    label: best system / R-Minor
    of: [SymPy, SymEngine, PARI/GP, Singular, Maxima, GiNaC, Giac]
    <<: *several

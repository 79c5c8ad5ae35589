name: umeda-sasaki-products
group: papers
takes: 40s
title: Umeda and Sasaki's methods in term products
description: >
  The smaller matrices of experiments 3 and 4, counted. A sum of fractions has the terms of its numerators, so gcds
  and products of denominators are not in the counts.
task: det
generators:
  - {name: rational-random, label: random, n: [4, 5], variables: [2, 4], denominators: 5, fractions: [2, 4]}
  - {name: rational-toeplitz, label: Toeplitz, n: [4, 5], variables: [2, 4], denominators: 5, fractions: [2, 4]}
algorithms:
  - {name: r-minor, label: R-Minor, reduce: true}
  - {name: r-minor, label: R-Minor without gcds}
  - {name: s-minor, label: S-Minor}
  - {name: e-gauss, label: E-Gauss}
  - {name: s-bareiss, label: S-Bareiss, where: {n: 4}}
repeats: 1
headings: {n: "#N", variables: "#V", fractions: "#T"}
tables:
  - title: Term products with 5 denominators
    rows: [problem, variables, fractions, n]
    value: term_products
    ratios: [{of: R-Minor, to: S-Minor}, {of: E-Gauss, to: S-Minor}]
claims:
  - {text: R-Minor takes a tenth more term products than S-Minor, metric: term_products, of: R-Minor, to: S-Minor, at_least: 1.1, over: geometric-mean}
  - {text: So does R-Minor without gcds, metric: term_products, of: R-Minor without gcds, to: S-Minor, at_least: 1.1, over: geometric-mean}
  - {text: Elimination takes a tenth more term products than minors, metric: term_products, of: E-Gauss, to: S-Minor, at_least: 1.1}
track: {problem: random, n: 4, variables: 2, fractions: 4}

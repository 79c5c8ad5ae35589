name: sasaki-yamaguchi-expansion
group: papers
takes: 30s
title: The shared Laplace expansion against s + 1 separate determinants
description: Dense s × s systems, linear in three parameters, as the mixed solver's numeric elimination leaves them.
task: solve
generators:
  - {name: random-polynomial, n: [3, 4, 5, 6, 7, 8], variables: 3}
algorithms: [cramer, laplace]
arithmetic: [exact, double]
repeats: 1
rounds: 3
headings: {n: s}
tables:
  - {title: Time, rows: n, columns: [arithmetic, algorithm], ratios: [{of: cramer, to: laplace}]}
  - {title: Products of polynomials, rows: n, value: multiplications, where: {arithmetic: exact}, ratios: [{of: cramer, to: laplace}]}
  - {title: Term products, rows: n, value: term_products, where: {arithmetic: exact}, ratios: [{of: cramer, to: laplace}]}
claims:
  - {text: Sharing the blocks saves products of polynomials, metric: multiplications, of: cramer, to: laplace, at_least: 1.1}
  - {text: Sharing the blocks saves term products, metric: term_products, of: cramer, to: laplace, at_least: 1.1, over: geometric-mean}
  - {text: Sharing the blocks saves time, source: Section 4.2, where: {arithmetic: double}, of: cramer, to: laplace, over: geometric-mean}
track: {n: 6, arithmetic: exact}

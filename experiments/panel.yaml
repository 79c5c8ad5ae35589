name: panel
title: The speed panel, auto against open systems
description: >
  Eleven problems on one thread, with fully expanded answers. Each problem's limit is above its best peer's
  time, so that the methods that cannot win are cut short.
task: det
generators:
  - {name: tridiagonal, label: det tridiagonal 200, n: 200, limits: {time: 1s}}
  - {name: band, label: det band 30, n: 30, limits: {time: 2s}}
  - {name: toeplitz, label: det toeplitz 12, n: 12, limits: {time: 24s}}
  - {name: generic, label: det generic 9, n: 9, limits: {time: 1s}}
  - {name: vandermonde, label: det vandermonde 9, n: 9, limits: {time: 1s}}
  - {name: random-polynomial, label: det dense1 40, n: 40, variables: 1, degree: 8, limits: {time: 24s}}
  - {name: random-polynomial, label: det dense2 16, n: 16, variables: 2, degree: 3, limits: {time: 7s}}
  - {name: random-polynomial, label: det dense3 12, n: 12, variables: 3, degree: 2, limits: {time: 7s}}
  - {name: lewis-wester, label: det lewis-wester 10, n: 10, limits: {time: 2s}}
  - {name: tridiagonal, label: inv tridiagonal 60, task: inverse, n: 60, limits: {time: 4s}}
  - {name: band, label: inv band 14, task: inverse, n: 14, limits: {time: 1s}}
algorithms:
  - auto
  - {name: singular, label: Singular, where: {task: inverse}}  # its default for det is Mu
  - {name: singular, label: Singular Bareiss, method: Bareiss, where: {task: det}}
  - {name: singular, label: Singular SBareiss, method: SBareiss, where: {task: det}}
  - {name: singular, label: Singular Mu, method: Mu, where: {task: det}}
  - {name: singular, label: Singular Factory, method: Factory, where: {task: det}}
  - {name: pari, label: PARI}
  - {name: pari, label: PARI adjugate, method: adjugate, where: {task: inverse}}
  - {name: maxima, label: Maxima}
  - {name: maxima, label: Maxima newdet, method: newdet, where: {task: det}}
  - {name: maxima, label: Maxima adjugate, method: adjugate, where: {task: inverse}}
  - {name: ginac, label: GiNaC}
  - {name: symengine, label: SymEngine}
  - {name: sympy-domain, label: SymPy}
  - {name: sympy-domain, label: SymPy charpoly, method: charpoly}
repeats: 1
rounds: 5
count: false
limits: {memory: 8GB}
tables:
  - title: Against the best method of the best peer
    rows: problem
    columns: algorithm
    show: [auto]
    ratios:
      - &best
        label: best peer / auto
        of: [Singular, Singular Bareiss, Singular SBareiss, Singular Mu, Singular Factory, PARI, PARI adjugate, Maxima,
             Maxima newdet, Maxima adjugate, GiNaC, SymEngine, SymPy, SymPy charpoly]
        to: auto
  - {title: Every method, rows: problem}
claims:
  - {<<: *best, text: auto is at least twice as fast on every problem, at_least: 2}
  - {<<: *best, text: auto is at least 20 times as fast overall, at_least: 20, over: geometric-mean}
  - {<<: *best, text: auto is at least 100 times as fast overall, at_least: 100, over: geometric-mean}
track: {algorithm: auto}

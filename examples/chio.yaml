name: chio
task: det
plugins: chio.py
generators:
  - {name: arrow, n: [3, 5]}
  - {name: file, path: circuit.csv}
algorithms: [chio, bareiss, auto]
tables:
  - {title: Time, ratios: [{of: chio, to: bareiss}]}
  - {title: Swell, value: peak_terms}

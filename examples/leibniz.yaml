# A `command` is code that this spec runs. {python} is the interpreter that runs Eliminant.
name: leibniz
task: det
generators:
  - {name: band, n: 6}
algorithms:
  - {name: command, label: Leibniz, run: ["{python}", leibniz.py, "{problem}"]}
  - bareiss
repeats: 1
tables:
  - {title: Time, ratios: [{of: Leibniz, to: bareiss}]}
  - {title: The program from start to end, value: metrics.command_seconds, where: {algorithm: Leibniz}}

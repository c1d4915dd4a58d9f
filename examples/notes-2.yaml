title: Cantilever with a force at midspan
points: {A: 0, C: 2 m, B: 4 m}
supports: {A: fixed}
loads:
  - {force: 10 kN, at: C}
find: [theta_B, y_B]
options: {methods: [conjugate-beam], layout: table}

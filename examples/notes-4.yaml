title: Cantilever with a uniform load
points: {A: 0, B: 4 m}
supports: {A: fixed}
loads:
  - {distributed: 20 kN/m, from: A, to: B}
find: [theta_B, y_B]
options: {methods: [conjugate-beam], layout: table}

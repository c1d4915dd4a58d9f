title: Fixed-ended beam with a couple
points: {A: 0, C: c, B: L}
supports: {A: fixed, B: fixed}
# The paper writes d for L - c.
loads:
  - {moment: K, at: C, direction: cw}
find: [A_y, M_A, theta_C, y_C]
options: {methods: [general-formulas]}

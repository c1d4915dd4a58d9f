title: Two equal spans, one loaded
points: {A: 0, B: L/2, C: L, D: 2L}
supports: {A: pin, C: roller, D: roller}
loads:
  - {force: P, at: B}
find: [A_y, C_y, D_y, y_B]

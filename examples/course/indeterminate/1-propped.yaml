title: Propped cantilever with a uniform load
points: {A: 0, B: L}
supports: {A: roller, B: fixed}
loads:
  - {distributed: w, from: A, to: B}
find: [A_y, M_B, y_max]
vary:
  L: [4 m, 5 m, 6 m]
  w: {from: 6 kN/m, to: 15 kN/m, step: 1 kN/m}
  EI: [12000 kN m^2, 16000 kN m^2]

title: Overhanging beam
points: {A: 0, B: L, C: L+a}
supports: {A: pin, B: roller}
loads:
  - {force: P, at: C}
find: [theta_B, y_C]
given: {L: 4 m, a: 1.5 m, P: 12 kN, E: 200 GPa, I: 80e6 mm^4}
vary:
  L: {from: 3 m, to: 6 m, step: 0.5 m}
  a: [1 m, 1.5 m, 2 m]
  P: {from: 8 kN, to: 20 kN, step: 2 kN}

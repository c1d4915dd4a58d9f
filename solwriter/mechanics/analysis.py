"""The exact state of a beam, carried from its left end across each interval in turn.

No step is printed from here. Figures draw it, the checker reads it, and every method must agree with it.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache
from typing import NamedTuple

from solwriter.errors import SolwriterError
from solwriter.maths.functions import at, integral, integral_from
from solwriter.maths.linear import LinearSystem, solve_linear
from solwriter.maths.value import ZERO, Value, X, total
from solwriter.problem.model import Distributed, DistributedCouple, Find, Problem


class State(NamedTuple):
    V: Value
    M: Value
    theta: Value
    y: Value


class Analysis:
    """`neutral` is True for a balanced beam on too few supports."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._unknowns: list[str] = []
        self._conditions: list[Value] = []
        self._reactions: dict[str, Value] = {}
        self._sides: list[tuple[State, State]] = []
        self.state = cache(self._state)
        self.curves = cache(self._curves)
        self._walk()
        system = solve_linear(self._conditions, self._unknowns)
        if not system.consistent:
            raise SolwriterError(
                "The beam is a mechanism: its supports cannot balance these loads.",
                "Add a support, fix an end, or remove a hinge.",
                problem.place("supports"),
            )
        self.neutral = bool(system.free())
        if self.neutral:
            self._settle_free_motion(system)
        self._solution = system.solution()

    def _unknown(self) -> Value:
        self._unknowns.append(f"#{len(self._unknowns):03}")
        return Value.symbol(self._unknowns[-1])

    def _walk(self) -> None:
        problem = self._problem
        state = State(ZERO, ZERO, self._unknown(), self._unknown())
        for index in range(len(problem.points)):
            after = self._cross(index, state)
            self._sides.append((state, after))
            state = self._advance(index, after, problem.x(index + 1)) if index < problem.last else after
        self._conditions += [state.V, state.M]

    def _cross(self, index: int, state: State) -> State:
        problem = self._problem
        shear = state.V - total(force.value for force in problem.forces_at(index))
        moment = state.M + total(couple.value for couple in problem.couples_at(index))
        slope = state.theta
        if index in problem.hinges:
            self._conditions.append(state.M + total(c.value for c in problem.couples_at(index) if c.side == "L"))
            slope = slope + self._unknown()
        support = problem.supports.get(index)
        if support and support.holds_deflection:
            force = self._reactions[problem.name_of("reaction", index)] = self._unknown()
            self._conditions.append(state.y + support.settlement + (force / support.k if support.k else ZERO))
            shear = shear + force
        if support and support.holds_slope:
            couple = self._unknown()
            self._reactions[problem.name_of("couple", index)] = couple * problem.couple_sense(index)
            self._conditions.append(slope - (couple / support.k_theta if support.k_theta else ZERO))
            moment = moment + couple
        return State(shear, moment, slope, state.y)

    def intensity(self, interval: int) -> Value:
        loads = (load for load in self._problem.loads if isinstance(load, Distributed))
        return total(load.intensity for load in loads if load.start <= interval < load.end)

    def _advance(self, interval: int, state: State, position: Value) -> State:
        problem = self._problem
        start, rigidity = problem.x(interval), problem.rigidity(interval).value
        run = position - start
        couples = (load for load in problem.loads if isinstance(load, DistributedCouple))
        gradient = state.V + total(load.value for load in couples if load.start <= interval < load.end)
        load, lost = self.intensity(interval), []
        for order in range(1, 5):
            if "x" in load.symbols():
                lost.append(at(integral_from(load, start, order), position))
            else:
                lost.append((lost[-1] if lost else load) * run / order)
        square = run * run / 2
        turn = run / rigidity
        return State(
            state.V - lost[0],
            total([state.M, gradient * run, -lost[1]]),
            total([state.theta, state.M * turn, gradient * (square / rigidity), -lost[2] / rigidity]),
            total(
                [
                    state.y,
                    state.theta * run,
                    state.M * (square / rigidity),
                    gradient * (square * turn / 3),
                    -lost[3] / rigidity,
                ]
            ),
        )

    def _settle_free_motion(self, system: LinearSystem) -> None:
        """Of the shapes that differ by a rigid motion, take the one with the least ∫y² dx."""
        problem, partial = self._problem, system.solution()
        shapes = [self._advance(i, self._sides[i][1], X).y.subs(partial) for i in range(problem.last)]
        for name in system.free():
            products = [shape * shape.coefficients(name).get(1, ZERO) for shape in shapes]
            system.add(total(integral(one, problem.x(i), problem.x(i + 1)) for i, one in enumerate(products)))

    def _state(self, quantity: str, index: int, side: str = "") -> Value:
        """V, M, theta or y at a point. At an end, the side is the one within the beam."""
        right = index == 0 or (side == "R" and index < self._problem.last)
        value: Value = getattr(self._sides[index][right], quantity)
        return value.subs(self._solution)

    def _curves(self, interval: int) -> State:
        start = State(*(self.state(quantity, interval, "R") for quantity in State._fields))
        return self._advance(interval, start, X)

    def curve(self, quantity: str, interval: int) -> Value:
        """q, V, M, theta or y between point `interval` and the next, as a function of x."""
        return -self.intensity(interval) if quantity == "q" else getattr(self.curves(interval), quantity)

    def deflection(self, numbers: Mapping[str, float]) -> Callable[[int, float], float]:
        """y on an interval at a position, in floating point: enough to draw, and quicker than the exact curve."""
        problem = self._problem
        known = {**numbers, **{name: value.evaluate(numbers) for name, value in self._solution.items()}}

        @cache
        def start(interval: int) -> tuple[float, float, list[float], Value]:
            origin = problem.x(interval)
            loads = self._advance(interval, State(ZERO, ZERO, ZERO, ZERO), origin + X).y
            state = [value.evaluate(known) for value in self._sides[interval][1]]
            return origin.evaluate(numbers), problem.rigidity(interval).value.evaluate(numbers), state, loads

        def at_position(interval: int, position: float) -> float:
            origin, rigidity, (shear, moment, slope, height), loads = start(interval)
            run = position - origin
            bending = (moment + shear * run / 3) * run**2 / (2 * rigidity)
            return height + slope * run + bending + loads.evaluate({**numbers, "x": run})

        return at_position

    @property
    def reaction_names(self) -> list[str]:
        return list(self._reactions)

    def reaction(self, name: str) -> Value:
        return self._reactions[name].subs(self._solution)

    def at_point(self, find: Find) -> Value:
        if find.quantity in ("reaction", "couple"):
            return self.reaction(find.name)
        return self.state(find.quantity, find.point, find.side)

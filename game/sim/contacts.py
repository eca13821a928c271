"""Finds contacts between bodies, and asks the referee whose doing each was."""

from collections import deque
from collections.abc import Iterator
from itertools import combinations

from controllers.bodies import Body, touching
from controllers.road import BARRIER, Roadway
from controllers.roles import HUMAN, MERGER, PARTNER
from game.drivers.moves import Moves
from game.settings.model import Settings
from game.sim import referee
from game.sim.frame import Contact, Frame, Handover

_SAMPLE = 0.05  # [s] between the moments that the referee is shown
_SURROUNDINGS = 150.0  # [m]


class Contacts:
    """Looks at the roles every tick, and at the traffic among itself whenever it has planned."""

    def __init__(self, settings: Settings, *, person_in_c: bool = False) -> None:
        self._settings, self._person_in_c = settings, person_in_c
        self._history: deque[Frame] = deque(maxlen=settings.ticks(referee.HISTORY) + 1)
        self._known: set[tuple[str, str]] = set()
        self._reach = (settings.vehicle.length**2 + settings.vehicle.width**2) ** 0.5

    def remember(self, frame: Frame) -> None:
        self._history.append(frame)
        if handover := frame.handover:
            self._known = {(_renamed(one, handover), _renamed(other, handover)) for one, other in self._known}

    def watch(self, frame: Frame, road: Roadway) -> list[Contact]:
        """Return the contacts that begin in this frame. A pair of bodies has at most one."""
        self.remember(frame)
        if not (frame.traffic or road.closed) and self._roles_apart(frame):
            return []
        found = []
        for one, other in self._touching(frame, road):
            if (cars := (one.name, other.name)) not in self._known:
                self._known |= {cars, (other.name, one.name)}
                found.append(self._judged(frame, road, one, other))
        return found

    def _roles_apart(self, frame: Frame) -> bool:
        """A quick test, which spares most ticks the exact one."""
        vehicle, cars = self._settings.vehicle, filter(None, (frame.merger, frame.partner, frame.human, frame.slow))
        for one, other in combinations(cars, 2):
            if abs(one.x - other.x) < self._reach:
                turned = vehicle.length * (abs(one.theta) + abs(other.theta)) / 2
                if abs(one.y - other.y) <= vehicle.width + turned:
                    return False
        return True

    def _touching(self, frame: Frame, road: Roadway) -> Iterator[tuple[Body, Body]]:
        roles, moves = frame.roles(self._settings.vehicle), frame.traffic
        for place, role in enumerate(roles, 1):
            near = roles[place:] + road.barriers_near(role.x, self._reach)
            if moves:
                near += [car.after(frame.t - moves.since) for car in moves.candidates(frame.t, role.x, self._reach)]
            yield from ((role, other) for other in near if _close(role, other) and touching(role, other))
        if moves and moves.since == frame.t:
            yield from _touching_among(moves, road)

    def _judged(self, frame: Frame, road: Roadway, one: Body, other: Body) -> Contact:
        cars = one.name, other.name
        if passes_through(frame, cars):
            return Contact(frame.t, cars, "traffic")
        settings = self._settings
        barriers = {f"{BARRIER}-{number}": each for number, each in enumerate(road.barriers, 2) if each != other}
        if other.name == BARRIER:
            barriers[BARRIER] = other
        history = []
        handovers = [(each.t, each.handover) for each in self._history if each.handover]
        for past in list(self._history)[:: -max(settings.ticks(_SAMPLE), 1)][::-1]:
            bodies = {body.name: body for body in past.bodies(settings.vehicle)}
            for handover in (each for t, each in handovers if t > past.t):  # The referee follows cars by name.
                bodies = {(now := _renamed(name, handover)): body._replace(name=now) for name, body in bodies.items()}
            x = bodies.get(one.name, one).x
            kept = {name: body for name, body in bodies.items() if name in cars or abs(body.x - x) < _SURROUNDINGS}
            history.append((past.t, kept | barriers))
        brakes = {MERGER: -settings.cav.min_accel, PARTNER: -settings.cav.min_accel, HUMAN: -settings.human.min_accel}

        def hardest(name: str) -> float:
            return brakes.get(name, settings.traffic.max_brake)

        verdict = referee.judge(history, *cars, hardest, person_in_c=self._person_in_c)
        reaction, hazard = referee.followers_chance(history, *cars, verdict, hardest) or (None, None)
        return Contact(frame.t, cars, verdict.blame, verdict.culprit, verdict.cause, reaction, hazard)


def _renamed(name: str, handover: Handover) -> str:
    return handover.became if name == MERGER else MERGER if name == handover.was else name


def passes_through(frame: Frame, cars: tuple[str, str]) -> bool:
    """Tell whether two cars are traffic that reacts to nothing. Their contact is logged, and the round goes on."""
    moves = [frame.traffic.named(name) if frame.traffic else None for name in cars]
    return all(move and not move.reacts for move in moves)


def _close(one: Body, other: Body) -> bool:
    """A bound on the bodies' extents, since |sin θ| ≤ |θ| and |cos θ| ≤ 1."""
    across = one.width + other.width + one.length * abs(one.theta) + other.length * abs(other.theta)
    along = one.length + other.length + one.width + other.width
    return 2.0 * abs(one.y - other.y) <= across and 2.0 * abs(one.x - other.x) <= along


def _touching_among(moves: Moves, road: Roadway) -> Iterator[tuple[Body, Body]]:
    bodies = [Body._make(car[:7]) for car in moves.cars]
    reach = max([body.length + body.width for body in bodies], default=0.0)
    first, last = (bodies[0].x, bodies[-1].x) if bodies else (0.0, 0.0)
    barriers = road.barriers_near((first + last) / 2, (last - first) / 2 + reach)
    for place, one in enumerate(bodies):
        ahead = place + 1
        while ahead < len(bodies) and bodies[ahead].x - one.x < reach:
            if _close(one, bodies[ahead]) and touching(one, bodies[ahead]):
                yield one, bodies[ahead]
            ahead += 1
        yield from ((one, barrier) for barrier in barriers if _close(one, barrier) and touching(one, barrier))

"""One small file in each format. The four plans are the same plan, on a map that is not square."""

import json

import pytest

import reconfig

MAP = "type octile\nheight 2\nwidth 4\nmap\n....\n.@..\n"
SCEN = "version 1\n0\tyard.map\t4\t2\t0\t0\t2\t1\t3\n0\tyard.map\t4\t2\t1\t0\t3\t0\t2\n"

# Robot 0 follows robot 1 along the top row, and then turns down.
START, GOAL = {"0,0": "0", "1,0": "1"}, {"2,1": "0", "3,0": "1"}
ROUTE = [
    ("1", "1,0", "2,0"),
    ("0", "0,0", "1,0"),
    ("1", "2,0", "3,0"),
    ("0", "1,0", "2,0"),
    ("0", "2,0", "2,1"),
]

LACAM = """agents=2
map_file=yard.map
solved=1
starts=(0,0),(1,0),
goals=(2,1),(3,0),
solution=
0:(0,0),(1,0),
1:(1,0),(2,0),
2:(2,0),(3,0),
3:(2,1),(3,0),
"""
EECBS = "Agent 0: (0,0)->(0,1)->(0,2)->(1,2)->\nAgent 1: (0,1)->(0,2)->(0,3)->\n"


def schedule(**robots):
    """What libMultiRobotPlanning writes for lists of (x, y, t)."""
    visit = "    - x: {}\n      y: {}\n      t: {}\n".format
    paths = (f"  {name}:\n" + "".join(visit(*stop) for stop in stops) for name, stops in robots.items())
    return "statistics:\n  cost: 5\n  runtime: 4.1e-05\nschedule:\n" + "".join(paths)


def league(*actions, start=([0, 0, "E"], [0, 1, "E"]), **more):
    """What the League's simulator writes for strings of actions."""
    result = {"actionModel": "MAPF_T", "teamSize": len(start), "start": start, "actualPaths": actions}
    return json.dumps(result | more, indent=4) + "\n"


SCHEDULE = schedule(
    agent0=[(0, 0, 0), (1, 0, 1), (2, 0, 2), (2, 1, 3)], agent1=[(1, 0, 0), (2, 0, 1), (3, 0, 2)]
)
LEAGUE = league("F,F,R,F", "F,F,W,W", plannerPaths=["T,T,T,T", "T,T,T,T"], plannerTimes=[0.01])
PLANS = {"lacam": LACAM, "eecbs": EECBS, "schedule": SCHEDULE, "league": LEAGUE}

RULES = """name: Café
system:
  kind: rules
  sites: [dock, cour, porte]
  moves:
    - name: rouler
      trace: {dock: [chariot, empty], cour: [empty, chariot]}
      support: {porte: entrebâillée}
      weight: 2
start: {dock: chariot, porte: entrebâillée}
goal: {cour: chariot, porte: entrebâillée}
"""


def slides(scenario):
    """Each move of a scenario's route, as robot, source and target."""
    return [carried for move in scenario.route for carried in move.carried]


def refusal(source, **options):
    """The message with which `load` refuses its input."""
    with pytest.raises(reconfig.InputError) as caught:
        reconfig.load(source, **options)
    return str(caught.value)

"""Draw random MJCF and URDF models, and print as JSON where MuJoCo puts their bodies at random joint values.

usage: mujoco_poses.py SEED COUNT
"""

import json
import random
import sys
from typing import Any

import mujoco


def numbers(n: int, scale: float = 1) -> str:
    return " ".join(f"{random.uniform(-scale, scale):.3f}" for _ in range(n))


def maybe(text: str) -> str:
    return text if random.random() < 0.5 else ""


def orientation(angle: float) -> str:
    return random.choice(
        [
            "",
            f'quat="{numbers(4)}"',
            f'axisangle="{numbers(3)} {numbers(1, angle)}"',
            f'euler="{numbers(3, angle)}"',
            f'xyaxes="{numbers(6)}"',
            f'zaxis="{random.choice([numbers(3), numbers(3), "0 0 -1"])}"',
        ]
    )


def mjcf() -> str:
    unit, angle = random.choice([("", 180), ('angle="degree"', 180), ('angle="radian"', 3)])
    bodies: list[str] = []
    sites: list[str] = []
    scalars: list[str] = []

    def place() -> str:
        return maybe(f'pos="{numbers(3)}"') + " " + orientation(angle)

    def named(attribute: str) -> str:
        return maybe(f'{attribute}="{random.choice(["outer", "inner"])}"')

    def framed(text: str) -> str:
        return framed(f"<frame {place()} {named('childclass')}>{text}</frame>") if random.random() < 0.3 else text

    def joint(kind: str) -> str:
        name = f"j{random.getrandbits(24)}"
        if kind == 'type="ball"':
            return f'<joint name="{name}" {kind} pos="{numbers(3)}" ref="0"/>'
        scalars.append(name)
        options = [f'pos="{numbers(3)}"', f'axis="{numbers(3)}"', f'ref="{numbers(1)}"']
        return f'<joint name="{name}" {kind} {named("class")} {" ".join(map(maybe, options))}/>'

    def body(depth: int) -> str:
        name = f"b{len(bodies)}"
        bodies.append(name)
        sites.append(f"s{name}")
        kinds = [random.choice(["", 'type="hinge"', 'type="slide"']) for _ in range(random.randrange(3))]
        if depth == 0 and random.random() < 0.2:
            joints = f'<freejoint name="free{name}"/>'
        else:
            joints = "".join(map(joint, kinds + ['type="ball"'] * (random.random() < 0.25)))
        site = framed(f'<site name="s{name}" {place()} {named("class")}/>')
        below = "".join(framed(body(depth + 1)) for _ in range(random.randrange(3 - depth)))
        joints = joints if "free" in joints else framed(joints)
        return f'<body name="{name}" {place()} {named("childclass")}><geom size="1"/>{below}{joints}{site}</body>'

    def defaults() -> str:
        options = [f'pos="{numbers(3)}"', f'axis="{numbers(3)}"', f'ref="{numbers(1)}"', 'type="slide"']
        return f"<joint {' '.join(map(maybe, options))}/><site {place()}/>"

    def equality(k: int) -> str:
        first, second = random.sample(bodies, 2)
        pair = f'body1="{first}" ' + maybe(f'body2="{second}"')
        anchor, relpose = f'anchor="{numbers(3)}"', f'relpose="{numbers(7)}"'
        choices = [
            f"connect {pair} {anchor}",
            f'connect site1="s{first}" site2="s{second}"',
            f"weld {pair} {maybe(anchor)} {maybe(relpose)}",
            f'weld site1="s{first}" site2="s{second}"',
        ]
        if len(scalars) > 1:
            first, second = random.sample(scalars, 2)
            other, polynomial = f'joint2="{second}"', f'polycoef="{numbers(5)}"'
            choices.append(f'joint joint1="{first}" {maybe(other)} {maybe(polynomial)}')
        return f'<{random.choice(choices)} name="e{k}"/>'

    sequence = maybe(f'eulerseq="{"".join(random.choices("xyzXYZ", k=3))}"')
    tree = framed(body(0)) + body(0)
    return (
        f'<mujoco><compiler {unit} {sequence}/><option jacobian="dense"><flag contact="disable"/></option>'
        f'<default>{defaults()}<default class="outer">{defaults()}'
        f'<default class="inner">{defaults()}</default></default></default>'
        f"<worldbody>{tree}</worldbody><equality>{''.join(map(equality, range(3)))}</equality></mujoco>"
    )


def urdf() -> str:
    mass = '<inertial><mass value="1"/><inertia ixx="1" iyy="1" izz="1" ixy="0" ixz="0" iyz="0"/></inertial>'
    parts = [f'<link name="b{k}">{mass}</link>' for k in range(5)]
    for k in range(1, 5):
        kind = random.choice(["revolute", "continuous", "prismatic", "fixed", "spherical"])
        xyz, rpy = f'xyz="{numbers(3)}"', f'rpy="{numbers(3, 3)}"'
        origin, axis = f"<origin {maybe(xyz)} {maybe(rpy)}/>", f'<axis xyz="{numbers(3)}"/>'
        ends = f'<parent link="b{random.randrange(k)}"/><child link="b{k}"/>'
        parts.append(f'<joint name="j{k}" type="{kind}">{ends}{origin}{maybe(axis)}</joint>')
    random.shuffle(parts)
    return f'<robot name="r"><mujoco><compiler fusestatic="false"/></mujoco>{"".join(parts)}</robot>'


def rounded(values: Any) -> list[float]:
    return [round(float(x), 9) for x in values]


def case(text: str) -> dict[str, Any]:
    model = mujoco.MjModel.from_xml_string(text)
    data = mujoco.MjData(model)
    velocity = data.qvel + [random.uniform(-1, 1) for _ in range(model.nv)]
    mujoco.mj_integratePos(model, data.qpos, velocity, 1)
    mujoco.mj_fwdPosition(model, data)
    rows = [k for k in range(data.nefc) if data.efc_type[k] == mujoco.mjtConstraint.mjCNSTR_EQUALITY]
    residuals = [[data.efc_pos[i] for i in rows if data.efc_id[i] == k] for k in range(model.neq)]
    bodies = [data.body(k) for k in range(1, model.nbody)]
    return {
        "text": text,
        "joints": {data.joint(k).name: rounded(data.joint(k).qpos) for k in range(model.njnt)},
        "bodies": {body.name: rounded([*body.xpos, *body.xquat]) for body in bodies},
        "equalities": {model.eq(k).name: rounded(residuals[k]) for k in range(model.neq)},
    }


if __name__ == "__main__":
    random.seed(int(sys.argv[1]))
    for index in range(int(sys.argv[2])):
        print(json.dumps(case(urdf() if index % 4 == 3 else mjcf())))

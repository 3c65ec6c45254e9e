"""A planar multibody model in Exudyn, from the files of a build. Its units are metres, kilograms and seconds."""

import math
import re

import cadquery as cq
import exudyn
import numpy as np
from exudyn import itemInterface as item

from tests.support.reading import box_round, rows, step_instances
from tests.support.step_tree import step_tree

G = 9.81


def xyz(point):
    return [point.real, point.imag, 0]


class Model:
    """The moving bodies of a nested assembly.step, with the masses of bom.csv. Points are given as the file has them."""

    def __init__(self, folder, down):
        self.container = exudyn.SystemContainer()
        self.system, self.down, self.bodies = self.container.AddSystem(), down, {}
        self.shapes = {name: shape for name, (shape, _) in step_instances(folder / "assembly.step").items()}
        self.tree = step_tree(folder / "assembly.step")
        self.masses = {row["part"]: float(row["mass"]) for row in rows(folder / "bom.csv")}
        self.ground = self.system.AddObject(item.ObjectGround())

    def centre(self, name):
        return complex(*self.shapes[name].Center().toTuple()[:2]) / 1000

    def axis(self, name):
        box = box_round(self.shapes[name])
        return complex(box.xmin + box.xmax, box.ymin + box.ymax) / 2000

    def add_body(self, name, inertia=0.0):
        """Add the sub-assembly that holds the part of this name, with its weight and a further `inertia`."""
        names = [each for each, own in self.tree.items() if own.parents == self.tree[name].parents]
        masses = [self.masses[each if each in self.masses else re.sub(r"_\d+$", "", each)] for each in names]
        middle = np.average([self.centre(each) for each in names], weights=masses)
        for each, mass in zip(names, masses, strict=True):
            gyration = cq.Shape.matrixOfInertia(self.shapes[each])[2][2] / self.shapes[each].Volume() / 1e6
            inertia += mass * (gyration + abs(self.centre(each) - middle) ** 2)
        node = self.system.AddNode(item.NodeRigidBody2D(referenceCoordinates=xyz(middle)))
        body = self.system.AddObject(item.ObjectRigidBody2D(nodeNumber=node, mass=sum(masses), inertia=inertia))
        self.bodies[name] = node, body, middle
        weight = item.LoadForceVector(
            markerNumber=self.marker(name, middle), loadVector=xyz(G * sum(masses) * self.down)
        )
        self.system.AddLoad(weight)

    def marker(self, name, point):
        _, body, middle = self.bodies[name] if name else (None, self.ground, 0j)
        return self.system.AddMarker(item.MarkerBodyRigid(bodyNumber=body, localPosition=xyz(point - middle)))

    def sense(self, connector, what=exudyn.OutputVariableType.Force):
        return self.system.AddSensor(
            item.SensorObject(objectNumber=connector, outputVariableType=what, storeInternal=True, writeToFile=False)
        )

    def hinge(self, first, second, point):
        """Join two bodies, or one and the frame, and return the sensor of the force."""
        markers = [self.marker(first, point), self.marker(second, point)]
        return self.sense(self.system.AddObject(item.ObjectJointRevolute2D(markerNumbers=markers)))

    def drive(self, name, angle):
        """Turn a body by a function of time, and return the sensor of the torque."""
        fixed = self.system.AddNode(item.NodePointGround())
        pairs = (fixed, 0), (self.bodies[name][0], 2)
        markers = [self.system.AddMarker(item.MarkerNodeCoordinate(nodeNumber=n, coordinate=c)) for n, c in pairs]
        driver = item.ObjectConnectorCoordinate(markerNumbers=markers, offsetUserFunction=lambda _, t, *__: angle(t))
        return self.sense(self.system.AddObject(driver))

    def torque(self, name, of_time):
        load = item.LoadTorqueVector(
            markerNumber=self.marker(name, self.bodies[name][2]),
            loadVectorUserFunction=lambda _, t, __: [0, 0, of_time(t)],
        )
        self.system.AddLoad(load)

    def run(self, seconds, steps):
        self.system.Assemble()
        settings = exudyn.SimulationSettings()
        settings.timeIntegration.endTime, settings.timeIntegration.numberOfSteps = seconds, steps
        settings.timeIntegration.generalizedAlpha.spectralRadius = 0.5
        settings.timeIntegration.verboseMode = 0
        settings.solution.file.write = False
        settings.solution.sensors.writePeriod = seconds / steps
        self.system.SolveDynamic(settings)

    def reading(self, sensor, times):
        """The sensor's signed value, or the magnitude of its vector, at these times."""
        data = self.system.GetSensorStoredData(sensor)
        return np.interp(times, data[:, 0], data[:, 1] if data.shape[1] == 2 else np.linalg.norm(data[:, 1:], axis=1))


def run_up(rate):
    """An input angle against time that reaches its `rate` smoothly within half a turn, and the time of each later angle."""
    ramp = math.tau / rate

    def angle(t):
        return rate * (t - ramp / 2 if t > ramp else t / 2 - ramp / math.tau * math.sin(math.pi * t / ramp))

    return angle, lambda turned: ramp / 2 + turned / rate

"""What Replace and Duplicate make of a mesh's edges."""

import bpy
from bpy.types import Object

from ..blend import scene, transforms
from ..blend.rollback import Changes
from ..report import Note
from .point_output import PointOutput


class FromMesh(PointOutput):
    """A new curve object beside each mesh object, whichever the output."""

    def write(self, changes: Changes) -> list[Object]:
        curve = changes.created(bpy.data.curves.new(self.data.name, "CURVE"))
        curve.dimensions = "3D"
        for material in self.data.materials:
            curve.materials.append(material)
        results = []
        for obj in self.objects:
            results.append(changes.created(bpy.data.objects.new(f"{obj.name} Smooth", curve)))
            scene.link_beside(obj, results[-1])
            self.notes[Note.FOLLOWS] += not transforms.place_like(results[-1], obj, changes)
        self.new.write(results[0], changes)
        return results

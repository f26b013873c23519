"""Ways to move point 4 of a curve along y, by the frame's number less one."""

import bpy
import numpy as np

from scripts.blender import select
from tests.addon.scenes import LINE, add_hook, add_shape, fcurves


def lifted(by):
    return LINE + np.outer(np.arange(10) == 4, (0, by, 0))


def key(owner, path, index=-1, start=0.0, rise=1.0):
    for frame in (1, 11):
        value = start + rise * (frame - 1)
        if index < 0:
            setattr(owner, path, value)
        else:
            getattr(owner, path)[index] = value
        owner.keyframe_insert(path, index=index, frame=frame)
    for fcurve in fcurves(owner.id_data):
        for point in fcurve.keyframe_points:
            point.interpolation = "LINEAR"


def hook(obj):
    handle = add_hook(obj, [4]).object
    key(handle, "location", 1)
    handle.hide_viewport = handle.hide_render = True


def shape_key(obj):
    key(add_shape(obj, "Lift", [(0, 10 * (i == 4), 0) for i in range(10)]), "value", rise=0.1)


def keyed(obj):
    key(obj.data.splines[0].points[4], "co", 1, start=LINE[4, 1])


def driven(obj):
    point = obj.data.splines[0].points[4]
    point.driver_add("co", 1).driver.expression = f"frame - 1 + {LINE[4, 1]}"


def armature(obj):
    rig = bpy.data.objects.new("Rig", bpy.data.armatures.new("Rig"))
    bpy.context.scene.collection.objects.link(rig)
    select(rig)
    bpy.ops.object.mode_set(mode="EDIT")
    bone = rig.data.edit_bones.new("Bone")
    bone.head, bone.tail = LINE[4], LINE[4] + (0, 0.05, 0)
    bone.head_radius = bone.tail_radius = bone.envelope_distance = 0.05
    bpy.ops.object.mode_set(mode="OBJECT")
    key(rig.pose.bones[0], "location", 1)
    modifier = obj.modifiers.new("Armature", "ARMATURE")
    modifier.object, modifier.use_bone_envelopes, modifier.use_apply_on_spline = rig, True, True


RIGS = [hook, shape_key, keyed, driven, armature]

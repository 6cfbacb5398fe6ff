"""Billera–Holmes–Vogtmann tree space: splits are the elements, and incompatible splits are inconsistent."""

from reconfig.systems.trees.space import TreeSpace
from reconfig.systems.trees.splits import Tree

__all__ = ["Tree", "TreeSpace"]

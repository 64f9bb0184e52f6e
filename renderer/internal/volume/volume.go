// Package volume draws sparse volumes: fog from bricks of voxels, and solid voxels from a DAG.
package volume

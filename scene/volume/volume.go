// Package volume reads sparse volumes: the grids of OpenVDB files, and the voxels of MagicaVoxel files.
package volume

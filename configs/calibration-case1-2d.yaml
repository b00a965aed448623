# TR 36.814 A.2.2: the same without the vertical antenna pattern.
extends: calibration-case1-3d
name: calibration-case1-2d
layout: {antenna: 2d}

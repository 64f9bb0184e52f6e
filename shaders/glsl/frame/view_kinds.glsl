// What a picture can show.
#ifndef VIEW_KINDS_GLSL
#define VIEW_KINDS_GLSL

// The numbers are those of renderer.View.
const int VIEW_SHADED = 0, VIEW_BASE_COLOR = 1, VIEW_NORMAL = 2, VIEW_ROUGHNESS = 3, VIEW_METALLIC = 4, VIEW_OCCLUSION = 5,
          VIEW_EMISSIVE = 6, VIEW_UV = 7, VIEW_MIP = 8, VIEW_DEPTH = 9, VIEW_WIREFRAME = 10;

const vec4 WIRE_COLOR = vec4(0.9, 0.9, 0.9, 1.0);

#endif

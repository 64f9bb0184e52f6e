// The first thing that a kernel includes if it searches the scene. Its variant "query" leaves the search to the device.
#ifdef RAY_QUERY
#extension GL_EXT_ray_query : require
#else
#extension GL_EXT_samplerless_texture_functions : require
#endif

#version 460
layout(local_size_x = 8) in;
layout(constant_id = 0) const float gain = 1.0;
layout(binding = 0) buffer Numbers { float at[]; } numbers;
layout(binding = 1) uniform Shift { float first; vec3 rest; } shift;
layout(push_constant) uniform Params { uint count; } params;

void main() {
    uint i = gl_GlobalInvocationID.x;
    if (i < params.count) numbers.at[i] = numbers.at[i] * gain + shift.first + shift.rest.z;
}

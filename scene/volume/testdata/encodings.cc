// Writes one ramp in every type of grid and every encoding that OpenVDB has. It needs OpenVDB 13, for grids of half floats:
//
//   c++ -std=c++17 encodings.cc -o /tmp/encodings -lopenvdb -ltbb && /tmp/encodings && zip -9mX encodings.zip in-*.vdb
#include <openvdb/io/Stream.h>
#include <openvdb/openvdb.h>

#include <fstream>
#include <string>

using namespace openvdb;

// Adds the box of vdb_fixtures.py and a tile, saved at full width and then as half floats.
template <typename Grid> void add(GridPtrVec &grids) {
    using Value = typename Grid::ValueType;
    for (bool halved : {false, true}) {
        auto grid = Grid::create();
        grid->setName("density");
        grid->setSaveFloatAsHalf(halved);
        for (const Coord &at : CoordBBox(Coord(0), Coord(8))) {
            if ((at.x() + at.y() + at.z()) % 5 != 0) grid->tree().setValueOn(at, Value((1 + at.x() + 3 * at.y() + 7 * at.z()) / 256.0f));
        }
        grid->tree().setValueOff(Coord(0), Value(9.0f));
        grid->tree().addTile(1, Coord(16), Value(0.5f), true);
        grids.push_back(grid);
    }
}

int main() {
    initialize();
    GridPtrVec grids;
    add<HalfGrid>(grids), add<FloatGrid>(grids), add<DoubleGrid>(grids), add<Vec3SGrid>(grids), add<Vec3DGrid>(grids);
    const std::pair<std::string, uint32_t> codecs[] = {{"plain", io::COMPRESS_NONE}, {"zip", io::COMPRESS_ZIP}, {"blosc", io::COMPRESS_BLOSC}};
    for (const auto &[name, codec] : codecs) {
        io::File file("in-" + name + ".vdb");
        file.setCompression(codec);
        file.write(grids);

        // A stream says neither where its grids begin nor, here, how far they reach.
        std::ofstream out("in-" + name + "-masked-stream.vdb", std::ios::binary);
        io::Stream stream(out);
        stream.setCompression(codec | io::COMPRESS_ACTIVE_MASK);
        stream.setGridStatsMetadataEnabled(false);
        stream.write(grids);
    }
}

// The offsets here are those of the HDF5 File Format Specification, for the addresses and lengths
// of eight bytes that netCDF writes.

#include "Head/Hdf5Check.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <set>
#include <string>
#include <vector>

namespace tailfit
{
namespace
{
constexpr uint64_t noAddress = UINT64_MAX;
constexpr int deepestHdf5Nesting = 64;

struct Hdf5Damage
{
};

void requireSound(bool isSound)
{
    if (!isSound)
        throw Hdf5Damage();
}

std::string_view partOf(std::string_view bytes, uint64_t start, uint64_t count)
{
    requireSound(start <= bytes.size() && count <= bytes.size() - start);
    return bytes.substr(start, count);
}

uint64_t numberAt(std::string_view bytes, uint64_t start, size_t count = 8)
{
    uint64_t number = 0;
    const auto digits = partOf(bytes, start, count);
    for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit)
        number = number << 8 | static_cast<unsigned char>(*digit);
    return number;
}

/** Jenkins's lookup3 hash, which is HDF5's checksum. */
uint32_t lookup3(std::string_view bytes)
{
    std::array<uint32_t, 3> state{};
    state.fill(0xdeadbeef + static_cast<uint32_t>(bytes.size()));
    for (;; bytes.remove_prefix(12))
    {
        for (size_t i = 0; i < std::min<size_t>(bytes.size(), 12); ++i)
            state[i / 4] += uint32_t{static_cast<unsigned char>(bytes[i])} << 8 * (i % 4);
        if (bytes.size() <= 12)
            break;

        size_t i = 0;
        for (const auto bits : {4, 6, 8, 16, 19, 4})
        {
            auto &own = state[i % 3], &before = state[(i + 2) % 3];
            own = (own - before) ^ std::rotl(before, bits);
            before += state[++i % 3];
        }
    }

    size_t i = 1;
    for (const auto bits : {14, 11, 25, 16, 4, 14, 24})
    {
        const auto before = state[i % 3];
        auto& own = state[++i % 3];
        own = (own ^ before) - std::rotl(before, bits);
    }
    return state[2];
}

class Hdf5Walk
{
public:
    explicit Hdf5Walk(std::string_view bytes) : file(bytes) {}

    /** Returns a block whose checksum follows it. */
    std::string_view checked(uint64_t address, uint64_t size, std::string_view signature) const
    {
        const auto block = partOf(file, address, size);
        requireSound(block.starts_with(signature) &&
                     lookup3(block) == numberAt(file, address + size, 4));
        return block;
    }

    void object(uint64_t address, int depth)
    {
        if (!visited.insert(address).second)
            return;
        const auto flags = numberAt(file, address + 5, 1);
        const size_t sizeAt = 6 + ((flags & 0x20) != 0 ? 16 : 0) + ((flags & 0x10) != 0 ? 4 : 0);
        const auto width = size_t{1} << (flags & 3);
        const auto block =
            checked(address, sizeAt + width + numberAt(file, address + sizeAt, width), "OHDR");
        Object own{(flags & 4) != 0 ? 6u : 4u, {}};
        messages(block.substr(std::min(sizeAt + width, block.size())), own, depth);

        double count = 1;
        for (const auto size : own.dimensions)
            count *= static_cast<double>(size);
        numNumbers += count;
    }

    /** In the objects so far. Compressed, a small file may hold very many. */
    double numNumbers = 0;

private:
    struct Object
    {
        size_t messageHeaderBytes;
        std::vector<uint64_t> dimensions;
    };

    void messages(std::string_view list, Object& own, int depth)
    {
        enum Type
        {
            dataspace = 1,
            linkInfo = 2,
            layout = 8,
            attribute = 12,
            continuation = 16,
            attributeInfo = 21
        };

        requireSound(depth < deepestHdf5Nesting);
        while (list.size() >= own.messageHeaderBytes)
        {
            const auto type = numberAt(list, 0, 1);
            const auto body = partOf(list, own.messageHeaderBytes, numberAt(list, 1, 2));
            list.remove_prefix(own.messageHeaderBytes + body.size());

            if (type == dataspace)
                for (size_t i = 0; i < numberAt(body, 1, 1); ++i)
                    own.dimensions.push_back(numberAt(body, (body[0] == 1 ? 8 : 4) + 8 * i));
            else if (type == linkInfo)
                heap(numberAt(body, 2 + 8 * (numberAt(body, 1, 1) & 1)), true, depth);
            else if (type == attributeInfo)
                heap(numberAt(body, 2 + 2 * (numberAt(body, 1, 1) & 1)), false, depth);
            else if (type == attribute)
                followAddresses(body, false, depth);
            else if (type == layout && body.starts_with("\3\2"))
                chunks(numberAt(body, 3), body, own, depth);
            else if (type == continuation && visited.insert(numberAt(body, 0)).second)
                messages(checked(numberAt(body, 0), numberAt(body, 8) - 4, "OCHK").substr(4), own,
                         depth + 1);
        }
    }

    /** A fractal heap holds a group's links, or an object's attributes. */
    void heap(uint64_t address, bool holdsLinks, int depth)
    {
        if (address == noAddress || !visited.insert(address).second)
            return;
        const auto header = checked(address, 142, "FRHP");
        const auto width = numberAt(header, 110, 2), firstSize = numberAt(header, 112);
        const auto root = numberAt(header, 132), numRows = numberAt(header, 140, 2);
        const auto blockHeaderBytes = 13 + (numberAt(header, 128, 2) + 7) / 8;

        const auto directBlock = [&](uint64_t start, uint64_t size)
        {
            if (start == noAddress || size > numberAt(header, 120) || !visited.insert(start).second)
                return;
            std::string block(partOf(file, start, size));
            if ((numberAt(header, 9, 1) & 2) != 0)
            {
                const auto checksum = numberAt(block, blockHeaderBytes, 4);
                requireSound(lookup3(block.replace(blockHeaderBytes, 4, 4, '\0')) == checksum);
            }
            followAddresses(block, holdsLinks, depth);
        };
        if (numRows == 0)
            return directBlock(root, firstSize);

        requireSound(numRows < 64);
        const auto index = checked(root, blockHeaderBytes + 8 * numRows * width, "FHIB");
        for (uint64_t i = 0; i < numRows * width; ++i)
            directBlock(numberAt(index, blockHeaderBytes + 8 * i),
                        firstSize << (std::max<uint64_t>(i / width, 1) - 1));
    }

    /** Finds what a block refers to by its signature, which spares reading the block's records. */
    void followAddresses(std::string_view block, bool holdsLinks, int depth)
    {
        for (size_t i = 0; i + 8 <= block.size(); ++i)
        {
            const auto address = numberAt(block, i);
            const auto target = address < file.size() ? file.substr(address) : std::string_view();
            if (holdsLinks && target.starts_with("OHDR"))
                object(address, depth + 1);
            else if (target.starts_with("GCOL") && visited.insert(address).second)
                globalHeap(partOf(target, 0, numberAt(target, 8)));
        }
    }

    /** It has no checksum. Its items have numbers of their own, and its free space ends it. */
    static void globalHeap(std::string_view collection)
    {
        std::set<uint64_t> numbers;
        for (uint64_t at = 16; at + 16 <= collection.size();)
        {
            const auto number = numberAt(collection, at, 2), size = numberAt(collection, at + 8);
            if (number == 0)
                return requireSound(at + size == collection.size());
            requireSound(numbers.insert(number).second && number <= collection.size() / 16);
            at += 16 + (partOf(collection, at + 16, size).size() + 7) / 8 * 8;
        }
    }

    /** The index of a variable's chunks has no checksum, but each must lie on its grid. */
    void chunks(uint64_t address, std::string_view layout, const Object& own, int depth)
    {
        if (address == noAddress)
            return;
        requireSound(depth < deepestHdf5Nesting && visited.insert(address).second &&
                     partOf(file, address, 5) == "TREE\1");
        const auto rank = numberAt(layout, 2, 1), keyBytes = 8 + 8 * rank;
        const auto isLeaf = numberAt(file, address + 5, 1) == 0;
        const auto count = numberAt(file, address + 6, 2);
        requireSound(count > 0);
        for (uint64_t i = 0; i < count; ++i)
        {
            const auto entry = partOf(file, address + 24 + i * (keyBytes + 8), keyBytes + 8);
            if (!isLeaf)
            {
                chunks(numberAt(entry, keyBytes), layout, own, depth + 1);
                continue;
            }
            requireSound(!partOf(file, numberAt(entry, keyBytes), numberAt(entry, 0, 4)).empty());
            for (size_t d = 0; d < rank; ++d)
            {
                const auto offset = numberAt(entry, 8 + 8 * d);
                const auto step = numberAt(layout, 11 + 4 * d, 4);
                requireSound(
                    step > 0 && offset % step == 0 &&
                    (offset == 0 || d >= own.dimensions.size() || offset < own.dimensions[d]));
            }
        }
    }

    std::string_view file;
    std::set<uint64_t> visited;
};
} // namespace

Hdf5State checkHdf5(std::string_view bytes)
{
    constexpr size_t longestSuperblockBytes = 100;
    if (bytes.size() < longestSuperblockBytes)
        return Hdf5State::cutShort;
    try
    {
        Hdf5Walk walk(bytes);
        const auto version = numberAt(bytes, 8, 1);
        requireSound(version <= 3 && bytes.substr(version < 2 ? 13 : 9, 2) == "\10\10");
        if (version >= 2)
            walk.checked(0, 44, "");

        const auto base = version < 2 ? 24 + 4 * version : 12;
        if (numberAt(bytes, base + 16) > bytes.size())
            return Hdf5State::cutShort;
        walk.object(numberAt(bytes, base + (version < 2 ? 40 : 24)), 0);
        return walk.numNumbers > mostHdf5Numbers ? Hdf5State::tooLarge : Hdf5State::whole;
    }
    catch (const Hdf5Damage&)
    {
        return Hdf5State::damaged;
    }
}
} // namespace tailfit

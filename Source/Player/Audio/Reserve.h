#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <mutex>

namespace tailfit
{
/** A few spare objects that all players in the process share, for large buffers that most of them
    never use. The audio thread takes one without allocating, and another thread replaces it. */
class Reserve
{
public:
    struct Item
    {
        virtual ~Item() = default;
    };

    /** All that an item depends on. */
    struct Format
    {
        double sampleRate;
        size_t numChannels;

        bool operator==(const Format&) const = default;
    };

    using Maker = std::unique_ptr<Item> (*)(const Format&);

    /** One user's right to an item. */
    class Claim
    {
    public:
        Claim(Maker maker, const Format& format);
        ~Claim();
        Claim(const Claim&) = delete;
        Claim& operator=(const Claim&) = delete;

        /** Real-time. Takes the item for good, unless the reserve is empty for the moment. */
        void take();

        /** Makes the item on this thread, if it has not been taken. */
        void make();

        /** Real-time. It is null until the item is taken. */
        Item* get() const { return item.get(); }

    private:
        std::shared_ptr<Reserve> reserve;
        std::unique_ptr<Item> item;
    };

    /** Real-time. Whether refillAll() has work to do. */
    static bool isAnyLow();
    static void refillAll();

    Reserve(Maker makerToUse, const Format& formatToUse) : maker(makerToUse), format(formatToUse) {}
    ~Reserve() { trim(); }
    Reserve(const Reserve&) = delete;
    Reserve& operator=(const Reserve&) = delete;

private:
    /** So many users can take an item in the same block. A further one waits for a thread to wake
        and make it. Each spare costs about a megabyte in stereo. */
    static constexpr size_t mostSpares = 4;

    /** Together they leave one spare for each open claim, up to the limit. */
    void refill();
    void trim();
    size_t numSpares() const;

    const Maker maker;
    const Format format;
    std::mutex mutex;
    std::array<std::atomic<Item*>, mostSpares> spares{};
    std::atomic<size_t> numOpenClaims = 0;
};

/** A claim to a T, which derives from Reserve::Item and is made from a Reserve::Format. */
template <typename T>
class Reserved : public Reserve::Claim
{
public:
    explicit Reserved(const Reserve::Format& format) : Claim(makeItem, format) {}

    explicit operator bool() const { return get() != nullptr; }
    T* operator->() const { return static_cast<T*>(get()); }

private:
    static std::unique_ptr<Reserve::Item> makeItem(const Reserve::Format& format)
    {
        return std::make_unique<T>(format);
    }
};
} // namespace tailfit

#pragma once

#include "Model/Response.h"
#include "Player/Buses.h"

namespace tailfit
{
/** What a Kernel is made from. */
struct RoutedResponse
{
    Signal signal;
    Routing routing;
};

/** Whether there are several sends, which this response would keep apart. */
bool canSpreadTail(const Buses& buses, const Layout& response);

/** When a response's direct sound ends, and how long after that its tail is fully spread. */
struct SpreadTimes
{
    double directEndSeconds, spanSeconds;
};

SpreadTimes spreadTimesOf(const Signal& response);

/** Lets each side's send reach the other side's tail, while its early sound stays on its own side.

    Each channel h becomes two paths that add up to it, so a source in the centre sounds exactly as
    it did. A source's difference between the sides passes through h at first, and in the tail
    through the other side's channel, turned by 90 degrees. There it adds to the centre's share in
    power, so every speaker is as loud for a source at any position. The early sound of a surround
   or Ambisonic input then goes through followPan(). */
RoutedResponse spreadTail(const Response& response, const Buses& buses, SpreadTimes times);
} // namespace tailfit

#pragma once

#include "Session/Jobs.h"
#include "Session/SceneStore.h"

namespace tailfit
{
/** Keeps the status of the fit in progress, and puts its result into the scene. */
class FitReporter
{
public:
    explicit FitReporter(SceneStore& storeToFill) : store(storeToFill) {}

    /** Identifies one fit. It is current until the fit ends, is cancelled, or is superseded by
        another fit or by another room in its slot. After that, calls with it are ignored. */
    using Ticket = uint64_t;

    /** The status says what is being fitted, and for which slot. */
    Ticket begin(FitStatus fit);
    void endListening(Ticket ticket);

    /** Returns whether the fit is still wanted. */
    bool report(Ticket ticket, double fraction, std::string_view stage);

    /** Lets a room play until the fit ends in any way. */
    void playUnchecked(Ticket ticket, LoadedRoom room);
    void complete(Ticket ticket, JobResult result);
    void fail(Ticket ticket, std::string why);
    void cancel();

private:
    bool isCurrent(Ticket ticket, const FitStatus& fit) const
    {
        return fit.isBusy && ticket == newest;
    }

    SceneStore& store;

    /** The store's lock guards this. */
    Ticket newest = 0;
};
} // namespace tailfit

#include "Session/FitReporter.h"

namespace tailfit
{
FitReporter::Ticket FitReporter::begin(FitStatus fit)
{
    const SceneStore::Access state(store);
    fit.isBusy = true;
    fit.stage = "Reading";
    state->current.fit = std::move(fit);
    state->setMessage(Message::Kind::note, "");
    state->dropUnchecked();
    return ++newest;
}

void FitReporter::endListening(Ticket ticket)
{
    const SceneStore::Access state(store);
    if (!isCurrent(ticket, state->current.fit))
        return;
    state->current.fit.listening = Listening::none;
    state->current.fit.fraction = 0;
    ++state->changes;
}

bool FitReporter::report(Ticket ticket, double fraction, std::string_view stage)
{
    const SceneStore::Access state(store);
    if (!isCurrent(ticket, state->current.fit))
        return false;

    state->current.fit.fraction = std::max(state->current.fit.fraction, fraction);
    state->current.fit.stage = stage;
    ++state->changes;
    return true;
}

void FitReporter::complete(Ticket ticket, JobResult result)
{
    const SceneStore::Access state(store);
    if (!isCurrent(ticket, state->current.fit))
        return;

    const auto slot = state->current.fit.slot;
    if (result.head)
    {
        const auto present = state->live.all();
        state->endFit();
        state->setHead(std::move(result.head));
        state->beforeLoad = state->beforeLoad.value_or(present);
        state->live.set(Control::binaural, 1);
    }
    else if (slot == Slot::main && result.load)
    {
        const auto present = state->scene();
        state->change(present, afterResult(result, present));
    }
    else
        state->place(std::move(result.room), slot);
    if (!result.message.text.empty())
        state->setMessage(result.message.kind, std::move(result.message.text));
}

void FitReporter::fail(Ticket ticket, std::string why)
{
    const SceneStore::Access state(store);
    if (!isCurrent(ticket, state->current.fit))
        return;
    state->endFit();
    state->setMessage(Message::Kind::error, std::move(why));
}

void FitReporter::playUnchecked(Ticket ticket, LoadedRoom room)
{
    const SceneStore::Access state(store);
    if (!isCurrent(ticket, state->current.fit))
        return;
    state->unchecked = std::move(room);
    state->live.noteEdit();
}

void FitReporter::cancel()
{
    const SceneStore::Access state(store);
    state->endFit();
}
} // namespace tailfit

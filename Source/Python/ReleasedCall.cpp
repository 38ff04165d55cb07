#include "Python/ReleasedCall.h"

#include <atomic>
#include <chrono>
#include <thread>

#ifndef _WIN32
#include <pthread.h>
#endif

namespace tailfit::python
{
namespace py = pybind11;

namespace
{
using Clock = std::chrono::steady_clock;

/** Taking the GIL can wait 5 ms for another thread, so it is not done more often than this. */
constexpr std::chrono::milliseconds signalCheckInterval{50};
constexpr std::chrono::microseconds pausePollInterval{100};

// These are atomics, because a mutex or a condition variable would remember the threads that a
// child has lost.
std::atomic<int> numWorking{0}, numPauses{0};
std::atomic<unsigned> forkCount{0};
std::atomic<unsigned long> mainThread{0};

void startWorking()
{
    for (++numWorking; numPauses > 0; ++numWorking)
    {
        --numWorking;
        while (numPauses > 0)
            std::this_thread::sleep_for(pausePollInterval);
    }
}

/** Returns once every call has ended or is reporting its progress, and holds them there. */
void pauseWork()
{
    ++numPauses;
    while (numWorking > 0)
        std::this_thread::sleep_for(pausePollInterval);
}

/** While the program ends, Python ends a daemon thread that asks for the GIL, by unwinding it. Its
    destructors would then use Python without the GIL, so the thread sleeps here instead. */
void takeGil(PyThreadState* state)
{
    struct SleepIfUnwound
    {
        ~SleepIfUnwound()
        {
            while (!hasGil)
                std::this_thread::sleep_for(std::chrono::hours(1));
        }

        bool hasGil = false;
    } guard;

    PyEval_RestoreThread(state);
    guard.hasGil = true;
}
} // namespace

void callReleased(py::list& messages, const std::function<void(const api::Observer&)>& work)
{
    const auto handlesSignals = PyThread_get_thread_ident() == mainThread;
    auto isInterrupted = false;
    auto lastCheck = Clock::now();
    std::vector<std::pair<bool, std::string>> said;
    PyThreadState* state = nullptr;

    // A fork holds the GIL while it waits, so no thread may wait for the GIL while it is working.
    const auto onProgress = [&](double, std::string_view)
    {
        --numWorking;
        if (handlesSignals && !isInterrupted && Clock::now() - lastCheck > signalCheckInterval)
        {
            takeGil(state);
            isInterrupted = PyErr_CheckSignals() != 0;
            state = PyEval_SaveThread();
            lastCheck = Clock::now();
        }
        startWorking();
        return !isInterrupted;
    };
    const api::Observer observer{onProgress,
                                 [&](const std::string& note) { said.emplace_back(false, note); },
                                 [&](const std::string& text) { said.emplace_back(true, text); }};

    std::exception_ptr failure;
    state = PyEval_SaveThread();
    startWorking();
    try
    {
        work(observer);
    }
    catch (...)
    {
        failure = std::current_exception();
    }
    --numWorking;
    takeGil(state);

    if (isInterrupted)
        throw py::error_already_set();
    if (failure)
        std::rethrow_exception(failure);
    for (const auto& [isWarning, sentence] : said)
        messages.append(py::make_tuple(isWarning, textOf(sentence)));
}

void guardForksAndExit()
{
    const auto main = py::module_::import("threading").attr("main_thread")();
    mainThread = main.attr("ident").cast<unsigned long>();
    Py_AtExit(pauseWork);
#ifndef _WIN32
    const auto inParent = [] { --numPauses; };
    const auto inChild = []
    {
        numWorking = numPauses = 0;
        mainThread = PyThread_get_thread_ident();
        ++forkCount;
    };
    pthread_atfork(pauseWork, inParent, inChild);
#endif
}

unsigned numForks()
{
    return forkCount;
}

py::str textOf(std::string_view bytes)
{
    auto* text =
        PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace");
    if (text == nullptr)
        throw py::error_already_set();
    return py::reinterpret_steal<py::str>(text);
}
} // namespace tailfit::python

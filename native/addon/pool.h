#pragma once

#include <dgtrealmp.h>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <map>
#include <mutex>
#include <thread>
#include <vector>

namespace multigabor {

using Clock = std::chrono::steady_clock;

// Work that one thread of the pool leads from start to end.
class Job {
  public:
    Job(double expectedSeconds, double bytes) : expectedSeconds_(expectedSeconds), bytes_(bytes) {}
    virtual ~Job() = default;

  private:
    friend class Pool;

    // Is skipped for a job that is cancelled while it waits.
    virtual void work() noexcept = 0;
    // The last that the pool does with the job. It holds its lock meanwhile.
    virtual void finish() noexcept = 0;

    const double expectedSeconds_, bytes_;
    enum class Stage { outside, waiting, running } stage_ = Stage::outside;
    uint64_t ticket_ = 0;
    Clock::time_point started_;
    int threads_ = 0;
    std::atomic<bool> cancelled_{false};
};

// The threads that all runs of the process share.
//
// Jobs start in the order of their coming, one to a core, and cores that are left over help those
// that run. When all are taken, a much shorter job overtakes a long one: it starts on a spare
// thread, and the long one mostly rests until a core is free again. So nothing has to be resumable,
// a resting job still answers an abort, and no job starves.
class Pool {
  public:
    // Jobs run together only while they fit in `bytes`. No thread starts before it is needed.
    Pool(int cores, double bytes);
    ~Pool();

    // Throws if the job cannot be taken on.
    void submit(Job &job);
    void cancel(Job &job);
    // Blocks until the pool has no more to do with the job.
    void await(Job &job);

    // For the core. A run on a thread that is not the pool's gets help too.
    dgtrealmp_executor executor();

  private:
    struct Offer;
    using Lock = std::unique_lock<std::mutex>;

    void serve();
    void lead(Lock &lock, Job &job);
    void help(Lock &lock, Offer &offer);
    void share(int threads, dgtrealmp_work work, void *data);
    bool pause();

    // These need the lock.
    Job *nextJob() const;
    Offer *nextOffer() const;
    bool isOvertaken(const Job &job, Clock::time_point now) const;
    static double weightOf(const Job &job, Clock::time_point now);
    bool fits(const Job &job) const;
    void dequeue(Job &job);
    void finish(Job &job);
    void dispatch();
    bool startThread() noexcept;

    const int cores_;
    const double bytes_;

    std::mutex mutex_;
    std::condition_variable called_;  // idle threads wait for this
    std::condition_variable changed_; // everybody else does
    std::vector<std::thread> threads_;
    int idle_ = 0, busy_ = 0;
    int resting_ = 0;   // among the busy
    int guests_ = 0;    // other threads that are sharing work just now
    int lingering_ = 0; // idle threads that watch calls_, and so need no waking
    std::atomic<unsigned> calls_{0};
    bool closing_ = false;

    uint64_t tickets_ = 0;
    std::map<uint64_t, Job *> byArrival_;
    std::map<std::pair<double, uint64_t>, Job *> byLength_;
    std::vector<Job *> running_;
    Offer *offers_ = nullptr; // a list through the stacks of those who offer, which cannot fail
};

} // namespace multigabor

#include "pool.h"

#include <algorithm>
#include <bitset>
#include <stdexcept>

#ifdef __linux__
#include <pthread.h>
#include <sys/syscall.h>
#include <unistd.h>
#endif

namespace multigabor {

namespace {

using namespace std::chrono_literals;

// One for a long job, one for a shorter job that overtakes it, and one for a job shorter yet.
constexpr size_t threadsPerCore = 3;

// A job overtakes one that is this many times as long.
constexpr double overtakingRatio = 4;

// Beyond this, the time that a job has taken counts if it is more than what was expected.
constexpr auto patience = 250ms;

// A thread at work takes the pool's lock no more often than this.
constexpr auto lookInterval = 1ms;

// An overtaken job alternates between the two.
constexpr auto restingSpell = 15ms;
constexpr auto workingSpell = 5ms;

// The job that this thread leads or helps.
thread_local Job *currentJob = nullptr;
thread_local Clock::time_point nextLook;

void introduceThread() {
#ifdef __linux__
    pthread_setname_np(pthread_self(), "multigabor");
    // Linux lets a thread that wakes, such as the event loop's, interrupt one that has asked for
    // longer time slices. That costs no share of the CPU, as a lower priority would. Kernels before
    // 6.12 ignore it. The C library does not declare the call.
    struct {
        uint32_t size, policy;
        uint64_t flags;
        int32_t nice;
        uint32_t priority;
        uint64_t sliceNanoseconds, deadline, period;
    } attributes{};
    if (syscall(SYS_sched_getattr, 0, &attributes, sizeof attributes, 0) != 0) return;
    attributes.sliceNanoseconds = 5'000'000;
    syscall(SYS_sched_setattr, 0, &attributes, 0);
#endif
}

// A run's batches of tasks follow each other closely, and waking a thread takes as long as a task.
// So a thread watches for a moment, without the lock, before it sleeps.
template <typename Condition> void linger(std::unique_lock<std::mutex> &lock, Condition isOver) {
    const auto end = Clock::now() + std::chrono::microseconds(500);
    lock.unlock();
    while (!isOver() && Clock::now() < end) std::this_thread::yield();
    lock.lock();
}

} // namespace

// Tasks that other threads may join in.
struct Pool::Offer {
    Job *job;
    int threads;
    dgtrealmp_work work;
    void *data;
    Offer *next = nullptr;
    bool open = true;
    std::atomic<int> helpers{0};
    std::bitset<DGTREALMP_MAX_THREADS> workers{1}; // the numbers in use; 0 is the owner's
};

Pool::Pool(int cores, double bytes) : cores_(cores), bytes_(bytes) {
    threads_.reserve(threadsPerCore * cores);
    running_.reserve(threadsPerCore * cores);
}

Pool::~Pool() {
    Lock lock(mutex_);
    closing_ = true;
    lock.unlock();
    called_.notify_all();
    for (std::thread &thread : threads_) thread.join();
}

void Pool::submit(Job &job) {
    const Lock lock(mutex_);
    if (threads_.empty() && !startThread()) throw std::runtime_error("No thread could be started");
    job.ticket_ = tickets_++;
    try {
        byArrival_[job.ticket_] = &job;
        byLength_[{job.expectedSeconds_, job.ticket_}] = &job;
    } catch (...) {
        dequeue(job);
        throw;
    }
    job.stage_ = Job::Stage::waiting;
    dispatch();
}

void Pool::cancel(Job &job) {
    const Lock lock(mutex_);
    job.cancelled_ = true;
    changed_.notify_all();
    if (job.stage_ != Job::Stage::waiting) return;
    dequeue(job);
    finish(job);
    dispatch();
}

void Pool::await(Job &job) {
    Lock lock(mutex_);
    changed_.wait(lock, [&] { return job.stage_ == Job::Stage::outside; });
}

dgtrealmp_executor Pool::executor() {
    return {[](void *pool, int threads, dgtrealmp_work work, void *data) {
                static_cast<Pool *>(pool)->share(threads, work, data);
            },
            [](void *pool) { return static_cast<int>(static_cast<Pool *>(pool)->pause()); }, this};
}

void Pool::serve() {
    introduceThread();
    Lock lock(mutex_);
    for (bool helped = false; !closing_;) {
        Job *job = nextJob();
        Offer *offer = job != nullptr ? nullptr : nextOffer();
        if (job == nullptr && offer == nullptr) {
            if (helped) {
                lingering_++;
                linger(lock, [this, seen = calls_.load()] { return calls_ != seen; });
                lingering_--;
            } else {
                called_.wait(lock);
            }
            helped = false;
            continue;
        }
        helped = offer != nullptr;
        idle_--;
        busy_++;
        job != nullptr ? lead(lock, *job) : help(lock, *offer);
        currentJob = nullptr;
        busy_--;
        idle_++;
        changed_.notify_all();
    }
}

void Pool::lead(Lock &lock, Job &job) {
    dequeue(job);
    job.stage_ = Job::Stage::running;
    job.started_ = Clock::now();
    job.threads_ = 1;
    running_.push_back(currentJob = &job);
    dispatch();
    lock.unlock();
    job.work();
    lock.lock();
    running_.erase(std::find(running_.begin(), running_.end(), &job));
    finish(job);
}

void Pool::help(Lock &lock, Offer &offer) {
    int worker = 1;
    while (offer.workers[worker]) worker++;
    offer.workers[worker] = true;
    offer.helpers++;
    currentJob = offer.job;
    if (offer.job != nullptr) offer.job->threads_++;
    dispatch();
    do {
        lock.unlock();
        const bool more = offer.work(offer.data, worker) != 0;
        lock.lock();
        offer.open = offer.open && more;
    } while (offer.open && busy_ <= cores_ &&
             (byArrival_.empty() || !fits(*byArrival_.begin()->second)));
    if (offer.job != nullptr) offer.job->threads_--;
    offer.workers[worker] = false;
    offer.helpers--;
}

void Pool::share(int threads, dgtrealmp_work work, void *data) {
    Offer offer{currentJob, threads, work, data};
    const int guest = currentJob == nullptr ? 1 : 0;
    Lock lock(mutex_);
    Offer **link = &offers_;
    while (*link != nullptr) link = &(*link)->next;
    *link = &offer;
    guests_ += guest;
    dispatch();
    lock.unlock();

    while (work(data, 0) != 0) continue;

    lock.lock();
    for (link = &offers_; *link != &offer;) link = &(*link)->next;
    *link = offer.next;
    guests_ -= guest;
    const auto alone = [&] { return offer.helpers == 0; };
    linger(lock, alone);
    changed_.wait(lock, alone);
}

bool Pool::pause() {
    const Job *job = currentJob;
    if (job == nullptr) return false;
    const auto now = Clock::now();
    if (now < nextLook) return job->cancelled_;
    nextLook = now + lookInterval;

    Lock lock(mutex_);
    // By now this job may have taken long enough to be overtaken.
    if (!byArrival_.empty()) dispatch();
    if (busy_ - resting_ > cores_ && isOvertaken(*job, now)) {
        resting_++;
        changed_.wait_for(lock, restingSpell,
                          [&] { return job->cancelled_ || busy_ - resting_ < cores_; });
        resting_--;
        nextLook = Clock::now() + workingSpell;
    }
    return job->cancelled_;
}

double Pool::weightOf(const Job &job, Clock::time_point now) {
    const std::chrono::duration<double> overdue = now - job.started_ - patience;
    return std::max(job.expectedSeconds_, overdue.count());
}

// Where more threads are busy than there are cores, the longest jobs give way.
bool Pool::isOvertaken(const Job &job, Clock::time_point now) const {
    const auto rank = [&](const Job &of) { return std::pair(weightOf(of, now), of.ticket_); };
    int excess = busy_ - cores_;
    for (const Job *other : running_) excess -= rank(*other) > rank(job) ? other->threads_ : 0;
    return excess > 0;
}

bool Pool::fits(const Job &job) const {
    double bytes = job.bytes_;
    for (const Job *other : running_) bytes += other->bytes_;
    return running_.empty() || bytes <= bytes_;
}

Job *Pool::nextJob() const {
    if (byArrival_.empty()) return nullptr;
    Job *oldest = byArrival_.begin()->second;
    if (busy_ < cores_ && fits(*oldest)) return oldest;

    Job *shortest = byLength_.begin()->second;
    if (!fits(*shortest)) return nullptr;
    const auto now = Clock::now();
    // Jobs that were all misjudged alike must not take the last threads by overtaking each other.
    const bool crowded = busy_ >= 2 * cores_;
    const bool overtakes = std::any_of(running_.begin(), running_.end(), [&](const Job *job) {
        const double weight = crowded ? job->expectedSeconds_ : weightOf(*job, now);
        return overtakingRatio * shortest->expectedSeconds_ <= weight &&
               (job->threads_ > 1 || !isOvertaken(*job, now));
    });
    return overtakes ? shortest : nullptr;
}

Pool::Offer *Pool::nextOffer() const {
    if (busy_ + guests_ >= cores_) return nullptr;
    Offer *offer = offers_;
    while (offer != nullptr && (!offer->open || offer->helpers + 1 >= offer->threads)) {
        offer = offer->next;
    }
    return offer;
}

void Pool::dequeue(Job &job) {
    byArrival_.erase(job.ticket_);
    byLength_.erase({job.expectedSeconds_, job.ticket_});
}

void Pool::finish(Job &job) {
    job.stage_ = Job::Stage::outside;
    job.finish();
}

// Calls one thread, if there is work for it. That one calls the next.
void Pool::dispatch() {
    if (nextJob() == nullptr && nextOffer() == nullptr) return;
    if (lingering_ > 0) {
        calls_++;
    } else if (idle_ > 0) {
        called_.notify_one();
    } else if (threads_.size() < threadsPerCore * cores_) {
        // A thread that cannot start only leaves more for the others.
        startThread();
    }
}

bool Pool::startThread() noexcept {
    try {
        threads_.emplace_back(&Pool::serve, this);
        idle_++;
        return true;
    } catch (const std::exception &) {
        return false;
    }
}

} // namespace multigabor

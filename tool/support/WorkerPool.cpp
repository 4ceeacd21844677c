#include "support/WorkerPool.h"

#include "support/Crash.h"

#include <system_error>

namespace yf {

/// Hands out indices in order, so every index below one that failed has been tried.
class WorkerPool::Loop {
public:
  Loop(size_t count, const std::function<void(size_t)> &work) : work(work), end(count) {}

  bool isDrained() const { return next >= end; }
  void drain() {
    for (size_t index = next++; index < end; index = next++) {
      try {
        work(index);
      } catch (...) {
        const std::lock_guard lock(mutex);
        if (index < end) {
          end = index;
          failure = std::current_exception();
        }
      }
    }
  }
  void rethrow() const {
    if (failure)
      std::rethrow_exception(failure);
  }

private:
  const std::function<void(size_t)> &work;
  std::atomic<size_t> next{0}, end;
  std::mutex mutex;
  std::exception_ptr failure;
};

WorkerPool::~WorkerPool() {
  {
    const std::lock_guard lock(mutex);
    isClosing = true;
  }
  hasWork.notify_all();
  for (std::thread &worker : workers)
    worker.join();
}

void WorkerPool::startWorkers(size_t count) {
  try {
    while (workers.size() + 1 < std::min(size, count))
      workers.emplace_back(&WorkerPool::serve, this);
  } catch (const std::system_error &) {
    size = workers.size() + 1; // The system allows no more.
  }
}

void WorkerPool::serve() {
  const CrashStack stack;
  for (std::unique_lock lock(mutex);;) {
    hasWork.wait(lock, [&] { return isClosing || (loop && !loop->isDrained()); });
    if (isClosing)
      return;
    Loop &joined = *loop;
    ++busy;
    lock.unlock();
    joined.drain();
    lock.lock();
    --busy;
    isIdle.notify_all();
  }
}

void WorkerPool::forEach(size_t count, const std::function<void(size_t)> &work) {
  Loop own(count, work);
  if (count < 2 || isInUse.exchange(true)) {
    own.drain();
    return own.rethrow();
  }
  startWorkers(count);
  std::unique_lock lock(mutex);
  loop = &own;
  lock.unlock();
  hasWork.notify_all();
  own.drain();
  lock.lock();
  loop = nullptr;
  isIdle.wait(lock, [&] { return busy == 0; });
  isInUse = false;
  own.rethrow();
}

} // namespace yf

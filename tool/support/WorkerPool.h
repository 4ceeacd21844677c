// Threads that share out the indices of one loop at a time.
//
// They last as long as the pool, because the kernel ends a child process with the thread that
// started it, and some children outlive the loop in which they were started.
#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace yf {

class WorkerPool {
public:
  /// `size` counts the caller's own thread. The others start when they are first needed.
  explicit WorkerPool(size_t size) : size(size) {}
  ~WorkerPool();
  WorkerPool(const WorkerPool &) = delete;
  WorkerPool &operator=(const WorkerPool &) = delete;

  /// As Job::forEach.
  void forEach(size_t count, const std::function<void(size_t)> &work);

private:
  class Loop;
  void startWorkers(size_t count);
  void serve();

  size_t size;
  std::vector<std::thread> workers;
  std::atomic<bool> isInUse{false};
  std::mutex mutex;
  std::condition_variable hasWork, isIdle;
  Loop *loop = nullptr; ///< That workers may still join.
  size_t busy = 0;
  bool isClosing = false;
};

} // namespace yf

package io.rowlock.query.memory;

import java.util.concurrent.atomic.AtomicLong;

/** Some bytes to be shared out. Thread-safe. */
final class Pool {
  final long limitBytes;
  private final AtomicLong usedBytes = new AtomicLong();

  Pool(long limitBytes) {
    this.limitBytes = limitBytes;
  }

  boolean tryTake(long bytes) {
    return tryTake(bytes, limitBytes);
  }

  /** Takes them only if the pool then holds no more than the ceiling. */
  boolean tryTake(long bytes, long ceilingBytes) {
    for (long used = usedBytes.get(); used + bytes <= ceilingBytes; used = usedBytes.get()) {
      if (usedBytes.compareAndSet(used, used + bytes)) {
        return true;
      }
    }
    return false;
  }

  void giveBack(long bytes) {
    usedBytes.addAndGet(-bytes);
  }

  long usedBytes() {
    return usedBytes.get();
  }
}

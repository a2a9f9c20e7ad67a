package io.rowlock.frontend.listen;

import io.netty.channel.IoEventLoop;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.RejectedExecutionHandlers;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;

/**
 * The event loops that serve clients. A connection with much to do gives way by queueing the rest
 * as a task. That helps only if the loop looks at its sockets between tasks, and Netty's own loops
 * run tasks for a whole second before they do.
 */
public final class EventLoops extends MultiThreadIoEventLoopGroup {
  private static final long TASK_MILLIS = 1;

  public EventLoops(int count, ThreadFactory threads) {
    super(count, threads, NioIoHandler.newFactory());
  }

  @Override
  protected IoEventLoop newChild(Executor executor, IoHandlerFactory handlers, Object... unused) {
    return new SingleThreadIoEventLoop(
        this,
        executor,
        handlers,
        Integer.MAX_VALUE,
        RejectedExecutionHandlers.reject(),
        TASK_MILLIS);
  }
}

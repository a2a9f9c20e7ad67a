package io.rowlock.server.http;

import io.netty.handler.codec.http.HttpResponseStatus;

/** A request gets this answer in place of the one that it asked for. It has no stack trace. */
final class Refused extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Answer answer;

  Refused(Answer answer) {
    super(answer.status().toString(), null, false, false);
    this.answer = answer;
  }

  Refused(HttpResponseStatus status, String why) {
    this(Answer.text(status, why));
  }

  Answer answer() {
    return answer;
  }
}

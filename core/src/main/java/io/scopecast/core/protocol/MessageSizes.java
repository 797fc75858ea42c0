package io.scopecast.core.protocol;

/** How many bytes of a cell's downlink each message takes. */
public interface MessageSizes {
  int of(QueryReply reply);

  int of(Notice notice);
}

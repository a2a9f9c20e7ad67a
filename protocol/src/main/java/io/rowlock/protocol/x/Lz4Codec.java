package io.rowlock.protocol.x;

import io.netty.buffer.ByteBuf;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import net.jpountz.lz4.LZ4Compressor;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.xxhash.XXHash32;
import net.jpountz.xxhash.XXHashFactory;

/**
 * {@code lz4_message}: each payload is one LZ4 frame. The library's own frame streams are not used:
 * they refuse the linked blocks that C clients send, and load native code to verify a checksum.
 *
 * <pre>
 * frame     magic (4), flags, block size code, [content size (8)], header checksum,
 *           blocks, 0 (4), [content checksum (4)]; all little-endian
 * block     size (4; the top bit if it is stored as it is), sequences, [checksum (4)]
 * sequence  two nibbles: literal length and match length - 4, where 15 means that more bytes add
 *           to it; the literals; but for the last sequence, how far back the match starts (2)
 * </pre>
 */
final class Lz4Codec implements Codec {
  private static final int MAGIC = 0x184D2204;
  private static final int VERSION = 0x40;
  private static final int INDEPENDENT_BLOCKS = 0x20;
  private static final int BLOCK_CHECKSUMS = 0x10;
  private static final int CONTENT_SIZE = 0x08;
  private static final int CONTENT_CHECKSUM = 0x04;
  private static final int OPTIONS =
      INDEPENDENT_BLOCKS | BLOCK_CHECKSUMS | CONTENT_SIZE | CONTENT_CHECKSUM;
  private static final int STORED = 0x8000_0000;
  private static final int BLOCK_BYTES = 64 * 1024;
  private static final byte[] DESCRIPTOR = {VERSION | INDEPENDENT_BLOCKS, 0x40};
  private static final int MIN_MATCH = 4;

  private static final LZ4Compressor COMPRESSOR = LZ4Factory.safeInstance().fastCompressor();
  private static final XXHash32 HASH = XXHashFactory.safeInstance().hash32();

  @Override
  public void compress(byte[] plain, ByteBuf out) {
    out.writeIntLE(MAGIC)
        .writeBytes(DESCRIPTOR)
        .writeByte(HASH.hash(DESCRIPTOR, 0, DESCRIPTOR.length, 0) >> 8);
    for (int start = 0; start < plain.length; start += BLOCK_BYTES) {
      int length = Math.min(BLOCK_BYTES, plain.length - start);
      byte[] block = COMPRESSOR.compress(plain, start, length);
      if (block.length < length) {
        out.writeIntLE(block.length).writeBytes(block);
      } else {
        out.writeIntLE(length | STORED).writeBytes(plain, start, length);
      }
    }
    out.writeIntLE(0);
  }

  @Override
  public void expand(byte[] payload, byte[] plain) {
    try {
      readFrame(ByteBuffer.wrap(payload).order(ByteOrder.LITTLE_ENDIAN), plain);
    } catch (BufferUnderflowException e) {
      throw new FrameException(FrameException.Reason.BAD_COMPRESSION);
    }
  }

  @Override
  public void close() {
    // Nothing outlasts a payload.
  }

  @SuppressWarnings("ByteBufferBackingArray") // The buffer wraps a whole array.
  private static void readFrame(ByteBuffer in, byte[] plain) {
    require(in.getInt() == MAGIC);
    int flags = in.getShort() & 0xFF;
    require(
        (flags & ~OPTIONS) == VERSION
            && ((flags & CONTENT_SIZE) == 0 || in.getLong() == plain.length));
    int headerHash = HASH.hash(in.array(), Integer.BYTES, in.position() - Integer.BYTES, 0);
    require(in.get() == (byte) (headerHash >> 8));
    int filled = 0;
    for (int header = in.getInt(); header != 0; header = in.getInt()) {
      int size = header & ~STORED;
      int start = in.position();
      require(size <= in.remaining());
      ByteBuffer block = in.slice(start, size).order(ByteOrder.LITTLE_ENDIAN);
      filled =
          header == size
              ? readSequences(block, plain, filled)
              : readLiterals(block, size, plain, filled);
      in.position(start + size);
      require(
          (flags & BLOCK_CHECKSUMS) == 0 || in.getInt() == HASH.hash(in.array(), start, size, 0));
    }
    require((flags & CONTENT_CHECKSUM) == 0 || in.getInt() == HASH.hash(plain, 0, filled, 0));
    require(filled == plain.length && !in.hasRemaining());
  }

  private static int readSequences(ByteBuffer block, byte[] plain, int start) {
    int filled = start;
    while (true) {
      int token = block.get() & 0xFF;
      filled = readLiterals(block, readLength(block, token >> 4), plain, filled);
      if (!block.hasRemaining()) {
        return filled;
      }
      int distance = block.getShort() & 0xFFFF;
      long length = readLength(block, token & 0xF) + MIN_MATCH;
      require(distance > 0 && distance <= filled && length <= plain.length - filled);
      // A byte at a time, since a match may overlap what it writes.
      for (int end = filled + (int) length; filled < end; filled++) {
        plain[filled] = plain[filled - distance];
      }
    }
  }

  private static int readLiterals(ByteBuffer block, long length, byte[] plain, int filled) {
    require(length <= plain.length - filled);
    block.get(plain, filled, (int) length);
    return filled + (int) length;
  }

  private static long readLength(ByteBuffer block, int nibble) {
    long length = nibble;
    for (int more = nibble == 0xF ? 0xFF : 0; more == 0xFF; length += more) {
      more = block.get() & 0xFF;
    }
    return length;
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw new FrameException(FrameException.Reason.BAD_COMPRESSION);
    }
  }
}

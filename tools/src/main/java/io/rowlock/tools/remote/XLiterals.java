package io.rowlock.tools.remote;

import com.google.protobuf.ByteString;
import io.rowlock.protocol.x.message.XData;
import java.math.BigInteger;

/** Values as a client sends them. */
public final class XLiterals {
  public static final XData.Scalar NULL = of(XData.Scalar.Type.V_NULL).build();

  private XLiterals() {}

  public static XData.Scalar text(String text) {
    return of(XData.Scalar.Type.V_STRING)
        .setVString(XData.Scalar.Text.newBuilder().setValue(ByteString.copyFromUtf8(text)))
        .build();
  }

  public static XData.Scalar bytes(byte[] bytes) {
    return of(XData.Scalar.Type.V_OCTETS)
        .setVOctets(XData.Scalar.Octets.newBuilder().setValue(ByteString.copyFrom(bytes)))
        .build();
  }

  /** The number must fit 64 bits, with or without a sign. */
  public static XData.Scalar integer(BigInteger number) {
    return number.signum() < 0
        ? of(XData.Scalar.Type.V_SINT).setVSignedInt(number.longValue()).build()
        : of(XData.Scalar.Type.V_UINT).setVUnsignedInt(number.longValue()).build();
  }

  public static boolean fits64Bits(BigInteger number) {
    return number.bitLength() <= (number.signum() < 0 ? Long.SIZE - 1 : Long.SIZE);
  }

  public static XData.Scalar real(double number) {
    return of(XData.Scalar.Type.V_DOUBLE).setVDouble(number).build();
  }

  static XData.Any any(XData.Scalar scalar) {
    return XData.Any.newBuilder().setType(XData.Any.Type.SCALAR).setScalar(scalar).build();
  }

  private static XData.Scalar.Builder of(XData.Scalar.Type type) {
    return XData.Scalar.newBuilder().setType(type);
  }
}

package io.phaseway.network.internal.osm;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.UnknownFieldSet;
import java.io.IOException;
import java.util.List;
import java.util.stream.LongStream;

/**
 * A protocol-buffer message read by field number. The published classes for OpenStreetMap are
 * generated for a protobuf release that today's runtime warns of on every start.
 */
record ProtobufMessage(UnknownFieldSet fields) {
  static ProtobufMessage of(ByteString bytes) throws IOException {
    return new ProtobufMessage(UnknownFieldSet.parseFrom(bytes));
  }

  long number(int field, long absent) {
    List<Long> values = fields.getField(field).getVarintList();
    return values.isEmpty() ? absent : values.get(values.size() - 1);
  }

  long signed(int field) {
    return CodedInputStream.decodeZigZag64(number(field, 0));
  }

  /** The values of a repeated string, bytes or message field. */
  List<ByteString> all(int field) {
    return fields.getField(field).getLengthDelimitedList();
  }

  ByteString bytes(int field) {
    return ByteString.copyFrom(all(field));
  }

  /** A repeated number, packed or not. */
  long[] numbers(int field) throws IOException {
    LongStream.Builder values = LongStream.builder();
    fields.getField(field).getVarintList().forEach(values::add);
    CodedInputStream packed = bytes(field).newCodedInput();
    while (!packed.isAtEnd()) {
      values.add(packed.readRawVarint64());
    }
    return values.build().toArray();
  }

  /** A repeated signed number of which each is stored as its difference from the one before. */
  long[] deltas(int field) throws IOException {
    long[] values = numbers(field);
    long sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += CodedInputStream.decodeZigZag64(values[i]);
      values[i] = sum;
    }
    return values;
  }
}

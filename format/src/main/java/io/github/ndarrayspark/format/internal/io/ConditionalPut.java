package io.github.ndarrayspark.format.internal.io;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import org.apache.hadoop.fs.FSDataOutputStreamBuilder;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.store.audit.AuditSpan;
import org.apache.hadoop.fs.store.audit.AuditSpanSource;

/**
 * Sends a PUT with {@code If-None-Match: *}. S3A can from Hadoop 3.4.2. Before that, S3A builds the
 * request, so that its encryption and ACL settings apply, and we add the header through the SDK.
 */
final class ConditionalPut {
  private static final String OPTION = "fs.option.create.conditional.overwrite";
  private static final String HEADER = "If-None-Match";
  private static final int PRECONDITION_FAILED = 412;
  private static final int NOT_IMPLEMENTED = 501;

  private static final String S3A = "org.apache.hadoop.fs.s3a.";
  private static final String HELPER = S3A + "WriteOperationHelper";
  private static final String OPTIONS = S3A + "impl.PutObjectOptions";
  private static final String NEW_REQUEST = "createPutObjectRequest";
  private static final String SDK_1 = "com.amazonaws.";
  private static final String SDK_2 = "software.amazon.awssdk.";

  /** What the store answered. */
  enum Outcome {
    CREATED,
    EXISTS,
    UNSUPPORTED
  }

  private final FileSystem fileSystem;
  private final Reflect reflect;

  ConditionalPut(FileSystem fileSystem) {
    this.fileSystem = fileSystem;
    this.reflect = new Reflect(fileSystem);
  }

  Outcome send(Path file, byte[] content) throws IOException {
    try {
      if (fileSystem.hasPathCapability(file, OPTION)) {
        FSDataOutputStreamBuilder<?, ?> builder = S3Protocol.builder(fileSystem, file);
        builder.must(OPTION, "true");
        S3Protocol.writeWhole(builder, content);
      } else {
        throughSdk(file, content);
      }
      return Outcome.CREATED;
    } catch (IOException e) {
      return switch (statusOf(e)) {
        case PRECONDITION_FAILED -> Outcome.EXISTS;
        case NOT_IMPLEMENTED -> Outcome.UNSUPPORTED;
        default -> throw e;
      };
    }
  }

  private void throughSdk(Path file, byte[] content) throws IOException {
    String key = (String) s3a("pathToKey", file);
    try (AuditSpan span = ((AuditSpanSource<?>) fileSystem).createSpan("op_create", key, null)) {
      Object helper = s3a("createWriteOperationHelper", span);
      if (usesSdk2()) {
        throughSdk2(helper, key, content);
      } else {
        throughSdk1(helper, key, content);
      }
    }
  }

  private void throughSdk1(Object helper, String key, byte[] content) throws IOException {
    InputStream body = new ByteArrayInputStream(content);
    long length = content.length;
    // Hadoop 3.3.4 takes a map of headers where later releases take options.
    Object options = reflect.has(OPTIONS) ? options() : Map.of();
    Object request = reflect.call(HELPER, helper, NEW_REQUEST, key, body, length, options);
    reflect.call(SDK_1 + "AmazonWebServiceRequest", request, "putCustomRequestHeader", HEADER, "*");
    // Not the helper's own putObject: its retries would send the spent stream again.
    Object client = s3a("getAmazonS3ClientForTesting", "conditional PUT");
    reflect.call(SDK_1 + "services.s3.AmazonS3", client, "putObject", request);
  }

  private void throughSdk2(Object helper, String key, byte[] content) throws IOException {
    String requestType = SDK_2 + "services.s3.model.PutObjectRequest";
    String extrasType = SDK_2 + "awscore.AwsRequestOverrideConfiguration";
    Object extras = reflect.call(extrasType, null, "builder");
    reflect.call(extrasType + "$Builder", extras, "putHeader", HEADER, "*");
    extras = reflect.call(extrasType + "$Builder", extras, "build");

    long length = content.length;
    // Hadoop 3.4.0 also asks whether the body is a file.
    Object request =
        reflect.has(HELPER, NEW_REQUEST, 4)
            ? reflect.call(HELPER, helper, NEW_REQUEST, key, length, options(), false)
            : reflect.call(HELPER, helper, NEW_REQUEST, key, length, options());
    Object builder = reflect.call(requestType, request, "toBuilder");
    reflect.call(requestType + "$Builder", builder, "overrideConfiguration", extras);
    request = reflect.call(requestType + "$Builder", builder, "build");

    Object body =
        reflect.call(SDK_2 + "core.sync.RequestBody", null, "fromBytes", (Object) content);
    Object client =
        reflect.call(
            S3A + "S3AInternals", s3a("getS3AInternals"), "getAmazonS3Client", "conditional PUT");
    reflect.call(SDK_2 + "services.s3.S3Client", client, "putObject", request, body);
  }

  private Object options() throws IOException {
    return reflect.call(OPTIONS, null, "keepingDirs");
  }

  /** The HTTP status behind a failure, or 0. */
  private int statusOf(IOException failure) throws IOException {
    String type =
        usesSdk2()
            ? SDK_2 + "core.exception.SdkServiceException"
            : SDK_1 + "AmazonServiceException";
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (reflect.type(type).isInstance(cause)) {
        return (Integer) reflect.call(type, cause, usesSdk2() ? "statusCode" : "getStatusCode");
      }
    }
    return 0;
  }

  private boolean usesSdk2() {
    return reflect.has(S3A + "S3AInternals");
  }

  private Object s3a(String method, Object... arguments) throws IOException {
    return reflect.call(S3Bucket.S3A_CLASS, fileSystem, method, arguments);
  }
}

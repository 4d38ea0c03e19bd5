package io.github.ndarrayspark.integration.s3;

import java.util.Map;

/** An S3 server on loopback with one empty bucket. */
public interface S3Server extends AutoCloseable {
  String BUCKET = "arrays";
  String ACCESS_KEY = "loopback-access-key";
  String SECRET_KEY = "loopback-secret-key";

  int port();

  @Override
  void close();

  /**
   * Hadoop's settings for a server or a proxy on this port. With the endpoint, the region and the
   * credentials all fixed, the AWS SDK looks nowhere else.
   */
  static Map<String, String> settings(int port) {
    return Map.of(
        "fs.s3a.endpoint", "http://127.0.0.1:" + port,
        "fs.s3a.endpoint.region", "us-east-1",
        "fs.s3a.path.style.access", "true",
        "fs.s3a.connection.ssl.enabled", "false",
        "fs.s3a.aws.credentials.provider", "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
        "fs.s3a.access.key", ACCESS_KEY,
        "fs.s3a.secret.key", SECRET_KEY);
  }
}

<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.rowlock</groupId>
    <artifactId>rowlock</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>rowlock-client</artifactId>
  <description>A small Java client for the thin protocol.</description>

  <dependencies>
    <!-- It uses only the thin protocol's layouts, over the JDK's own sockets. -->
    <dependency>
      <groupId>io.rowlock</groupId>
      <artifactId>rowlock-protocol</artifactId>
      <exclusions>
        <exclusion><groupId>io.netty</groupId><artifactId>*</artifactId></exclusion>
        <exclusion><groupId>com.google.protobuf</groupId><artifactId>*</artifactId></exclusion>
      </exclusions>
    </dependency>
  </dependencies>
</project>

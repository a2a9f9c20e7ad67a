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

  <properties>
    <argLine>${test.flags} ${ignite.flags}</argLine>
  </properties>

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
    <dependency>
      <groupId>io.rowlock</groupId>
      <artifactId>rowlock-thinclient</artifactId>
      <scope>test</scope>
    </dependency>
    <!-- The server that the tests start needs what is excluded above. -->
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-all</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.ignite</groupId>
      <artifactId>ignite-core</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <profiles>
    <!-- Other modules' test classes do not exist when tests are not even compiled. -->
    <profile>
      <id>test-fixtures</id>
      <activation>
        <property>
          <name>!maven.test.skip</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>io.rowlock</groupId>
          <artifactId>rowlock-frontend</artifactId>
          <version>${project.version}</version>
          <type>test-jar</type>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
    <!-- Runs the Java client's tests against a real Ignite node too. -->
    <profile>
      <id>ignite</id>
      <dependencies>
        <dependency>
          <groupId>org.apache.ignite</groupId>
          <artifactId>ignite-calcite</artifactId>
          <version>2.18.0</version>
          <scope>test</scope>
          <!-- Its Jackson is older than the server's, and the two must not mix. -->
          <exclusions>
            <exclusion>
              <groupId>com.fasterxml.jackson.core</groupId>
              <artifactId>*</artifactId>
            </exclusion>
          </exclusions>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <configuration>
              <includes>
                <include>**/ClientOnIgnite.java</include>
              </includes>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>

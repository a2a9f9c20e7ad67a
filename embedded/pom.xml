<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.rowlock</groupId>
    <artifactId>rowlock</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>rowlock-embedded</artifactId>
  <description>Starts Rowlock inside another program's JVM, such as that of its tests.</description>

  <properties>
    <argLine>${test.flags}</argLine>
    <hidden>io.rowlock.embedded.internal</hidden>
  </properties>

  <dependencies>
    <!-- It goes into the jar, so a project that uses this module does not get it as well. -->
    <dependency>
      <groupId>io.rowlock</groupId>
      <artifactId>rowlock-server</artifactId>
      <version>${project.version}</version>
      <optional>true</optional>
      <!-- What only the command line and the row tier use. -->
      <exclusions>
        <exclusion><groupId>io.rowlock</groupId><artifactId>rowlock-tools</artifactId></exclusion>
        <exclusion><groupId>info.picocli</groupId><artifactId>*</artifactId></exclusion>
        <exclusion><groupId>net.openhft</groupId><artifactId>*</artifactId></exclusion>
        <exclusion><groupId>org.slf4j</groupId><artifactId>slf4j-simple</artifactId></exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter-api</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>com.mysql</groupId>
      <artifactId>mysql-connector-j</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!--
        The server and its libraries move to other packages. A project's own versions of Netty, protobuf or
        Jackson would otherwise replace them, and Connector/J alone brings a protobuf that is too old.
      -->
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <artifactSet>
                <excludes>
                  <exclude>org.slf4j:*</exclude>
                  <exclude>org.jspecify:*</exclude>
                  <exclude>com.google.errorprone:*</exclude>
                </excludes>
              </artifactSet>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>META-INF/*.SF</exclude>
                    <exclude>META-INF/*.DSA</exclude>
                    <exclude>META-INF/*.RSA</exclude>
                    <exclude>META-INF/*.properties</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>META-INF/INDEX.LIST</exclude>
                    <exclude>META-INF/native-image/**</exclude>
                    <exclude>META-INF/services/**</exclude>
                    <exclude>META-INF/versions/**</exclude>
                    <exclude>module-info.class</exclude>
                    <exclude>simplelogger.properties</exclude>
                    <exclude>io/rowlock/server/cli/**</exclude>
                    <!-- Half of Bouncy Castle, which a self-signed RSA certificate does not need. -->
                    <exclude>org/bouncycastle/pqc/**</exclude>
                    <exclude>**/*.proto</exclude>
                    <exclude>**/*.so</exclude>
                    <exclude>**/*.dylib</exclude>
                    <exclude>**/*.dll</exclude>
                  </excludes>
                </filter>
              </filters>
              <relocations>
                <relocation>
                  <pattern>io.rowlock</pattern>
                  <shadedPattern>${hidden}.io.rowlock</shadedPattern>
                  <excludes>
                    <exclude>io.rowlock.embedded.**</exclude>
                  </excludes>
                </relocation>
                <relocation><pattern>io.netty</pattern><shadedPattern>${hidden}.io.netty</shadedPattern></relocation>
                <relocation><pattern>com.google</pattern><shadedPattern>${hidden}.com.google</shadedPattern></relocation>
                <relocation><pattern>com.fasterxml</pattern><shadedPattern>${hidden}.com.fasterxml</shadedPattern></relocation>
                <relocation><pattern>com.networknt</pattern><shadedPattern>${hidden}.com.networknt</shadedPattern></relocation>
                <relocation><pattern>com.github.benmanes</pattern><shadedPattern>${hidden}.com.github.benmanes</shadedPattern></relocation>
                <relocation><pattern>com.ibm.icu</pattern><shadedPattern>${hidden}.com.ibm.icu</shadedPattern></relocation>
                <relocation><pattern>org.bouncycastle</pattern><shadedPattern>${hidden}.org.bouncycastle</shadedPattern></relocation>
                <relocation><pattern>org.jctools</pattern><shadedPattern>${hidden}.org.jctools</shadedPattern></relocation>
                <relocation><pattern>org.pcollections</pattern><shadedPattern>${hidden}.org.pcollections</shadedPattern></relocation>
                <relocation><pattern>net.jpountz</pattern><shadedPattern>${hidden}.net.jpountz</shadedPattern></relocation>
                <relocation><pattern>io.prometheus</pattern><shadedPattern>${hidden}.io.prometheus</shadedPattern></relocation>
                <relocation><pattern>org.HdrHistogram</pattern><shadedPattern>${hidden}.org.HdrHistogram</shadedPattern></relocation>
                <relocation><pattern>java.lang.ref.Cleaner</pattern><shadedPattern>${hidden}.ThreadlessCleaner</shadedPattern></relocation>
              </relocations>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/NOTICE</resource>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/LICENSE</resource>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/LICENSE.txt</resource>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- The tests are named *IT, so that they run on that jar. -->
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>

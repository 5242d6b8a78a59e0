<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.jolsrd</groupId>
    <artifactId>jolsrd-parent</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>lab</artifactId>
  <description>The simulator and its evaluation, namespace meshes and the demo</description>

  <properties>
    <!-- Lets JOL weigh records. -->
    <argLine>-Djol.magicFieldOffset=true -Djdk.attach.allowAttachSelf</argLine>
    <program.mainClass>org.jolsrd.lab.OlsrLab</program.mainClass>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.jolsrd</groupId>
      <artifactId>daemon</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jol</groupId>
      <artifactId>jol-core</artifactId>
      <version>0.17</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>lab</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-enforcer-plugin</artifactId>
        <configuration>
          <rules>
            <bannedDependencies>
              <includes>
                <include>org.jolsrd:olsr-protocol</include>
                <include>org.jolsrd:link-sensing</include>
                <include>org.jolsrd:lqe</include>
                <include>org.jolsrd:rate-control-bridge</include>
                <include>org.jolsrd:dlep</include>
                <include>org.jolsrd:netlink</include>
                <include>org.jolsrd:config</include>
                <include>org.jolsrd:node</include>
                <include>org.jolsrd:daemon</include>
                <include>com.github.jnr</include>
                <include>org.ow2.asm</include>
                <include>com.google.code.gson</include>
                <include>com.google.errorprone</include>
                <include>io.netty</include>
                <include>org.slf4j</include>
                <include>info.picocli</include>
                <include>com.google.guava</include>
              </includes>
            </bannedDependencies>
          </rules>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>

<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.jolsrd</groupId>
    <artifactId>jolsrd-parent</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>node</artifactId>
  <description>The whole routing node without I/O, as the daemon and the simulator run it</description>

  <dependencies>
    <dependency>
      <groupId>org.jolsrd</groupId>
      <artifactId>config</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jolsrd</groupId>
      <artifactId>dlep</artifactId>
    </dependency>
  </dependencies>

  <build>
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
                <include>org.jolsrd:config</include>
                <include>com.github.jnr</include>
                <include>org.ow2.asm</include>
                <include>com.google.guava</include>
              </includes>
            </bannedDependencies>
          </rules>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>

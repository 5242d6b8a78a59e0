<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.jolsrd</groupId>
    <artifactId>jolsrd-parent</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>lqe</artifactId>
  <description>Link quality estimation: SNR maps, the ETX estimators and the metric R</description>

  <dependencies>
    <dependency>
      <groupId>org.jolsrd</groupId>
      <artifactId>link-sensing</artifactId>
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
                <include>com.google.guava</include>
              </includes>
            </bannedDependencies>
          </rules>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>

<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.volstream</groupId>
    <artifactId>volstream</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>volstream-publisher</artifactId>
  <description>The subscriber library, the HTTP API and the dashboard.</description>

  <dependencies>
    <dependency>
      <groupId>io.volstream</groupId>
      <artifactId>volstream-schemas</artifactId>
    </dependency>
    <dependency>
      <groupId>io.volstream</groupId>
      <artifactId>volstream-risk</artifactId>
    </dependency>
    <!-- Optional, so that a subscriber gets neither the web server nor the charts. ops asks for both. -->
    <dependency>
      <groupId>io.javalin</groupId>
      <artifactId>javalin</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>uplot</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>io.volstream</groupId>
      <artifactId>volstream-model</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.seleniumhq.selenium</groupId>
      <artifactId>selenium-chrome-driver</artifactId>
      <version>4.53.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.networknt</groupId>
      <artifactId>json-schema-validator</artifactId>
      <version>2.0.8</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <version>4.3.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <version>${slf4j.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>

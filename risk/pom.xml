<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.volstream</groupId>
    <artifactId>volstream</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>volstream-risk</artifactId>
  <description>A book's value and Greeks, scenarios, explained P&amp;L and value at risk.</description>

  <dependencies>
    <dependency>
      <groupId>io.volstream</groupId>
      <artifactId>volstream-model</artifactId>
    </dependency>
    <dependency>
      <groupId>io.volstream</groupId>
      <artifactId>volstream-model</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>

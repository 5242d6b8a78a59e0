/* Finds a Java runtime, and runs a main class in this process. */
#ifndef LAUNCHER_JVM_H
#define LAUNCHER_JVM_H

/* Adds one of Java's options. A later one overrides an earlier one. */
void jvm_option(char *option);

/* Takes the installation's own runtime, or else that of JAVA_HOME, or else the java on the PATH. */
__attribute__((noreturn)) void jvm_run(const char *root, const char *main_class, char **arguments);

#endif

#include "jvm.h"

#include <dlfcn.h>
#include <jni.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support.h"

#define NO_JAVA "Java 17 or later is needed; on Debian: apt-get install default-jre-headless"
#define MAIN_STACK_BYTES (1 << 20)

struct program {
	jint (*create)(JavaVM **, void **, void *);
	const char *main_class;
	char **arguments;
};

static JavaVMInitArgs init = { .version = JNI_VERSION_1_8 };

void jvm_option(char *option)
{
	init.options = realloc(init.options, (init.nOptions + 1) * sizeof(*init.options));
	if (!init.options)
		fail("out of memory");
	init.options[init.nOptions++] = (JavaVMOption){ .optionString = option };
}

static char *find_home(const char *root)
{
	char *own = format("%s/runtime", root);
	char *chosen = getenv("JAVA_HOME");
	char *path = format("%s:/usr/bin", getenv("PATH") ?: "");

	if (exists(own))
		return own;
	if (chosen && *chosen)
		return chosen;
	for (char *folder = strtok(path, ":"); folder; folder = strtok(NULL, ":")) {
		char *java = realpath(format("%s/java", folder), NULL);

		/* A wrapper script leads to no runtime. */
		if (java && exists(format("%s/lib/libjava.so", above(java, 2))))
			return above(java, 2);
	}
	fail(NO_JAVA);
}

static void *open_library(const char *home)
{
	static const char *const kinds[] = { "server", "client", "zero" };

	for (size_t i = 0; i < sizeof(kinds) / sizeof(*kinds); i++) {
		char *file = format("%s/lib/%s/libjvm.so", home, kinds[i]);
		void *library;

		if (!exists(file))
			continue;
		library = dlopen(file, RTLD_NOW | RTLD_GLOBAL);
		if (!library)
			fail("cannot load Java: %s", dlerror());
		/* This came with records, in Java 14. 14 to 16 refuse one of our options. */
		if (!dlsym(library, "JVM_IsRecord"))
			fail("%s is too old. " NO_JAVA, home);
		return library;
	}
	fail("%s holds no Java runtime. " NO_JAVA, home);
}

static void check(JNIEnv *env)
{
	if ((*env)->ExceptionCheck(env)) {
		(*env)->ExceptionDescribe(env);
		_exit(1);
	}
}

/* Decoded as the java command does it, so that the names of files survive. */
static jobjectArray to_strings(JNIEnv *env, char **arguments)
{
	jclass system = (*env)->FindClass(env, "java/lang/System");
	jclass string = (*env)->FindClass(env, "java/lang/String");
	jmethodID decode = (*env)->GetMethodID(env, string, "<init>", "([BLjava/lang/String;)V");
	jmethodID property = (*env)->GetStaticMethodID(env, system, "getProperty",
						       "(Ljava/lang/String;)Ljava/lang/String;");
	jobject encoding = (*env)->CallStaticObjectMethod(
		env, system, property, (*env)->NewStringUTF(env, "sun.jnu.encoding"));
	jobjectArray strings;
	jsize count = 0;

	check(env);
	while (arguments[count])
		count++;
	strings = (*env)->NewObjectArray(env, count, string, NULL);
	for (jsize i = 0; i < count; i++) {
		jsize length = strlen(arguments[i]);
		jbyteArray bytes = (*env)->NewByteArray(env, length);
		jobject text;

		check(env);
		(*env)->SetByteArrayRegion(env, bytes, 0, length, (jbyte *)arguments[i]);
		text = (*env)->NewObject(env, string, decode, bytes, encoding);
		check(env);
		(*env)->SetObjectArrayElement(env, strings, i, text);
	}
	return strings;
}

static void *run(void *data)
{
	const struct program *program = data;
	JavaVM *vm;
	JNIEnv *env;
	jclass class;
	jmethodID entry;

	if (program->create(&vm, (void **)&env, &init) != JNI_OK)
		fail("Java did not start; check JOLSRD_JAVA_OPTS");
	class = (*env)->FindClass(env, program->main_class);
	check(env);
	entry = (*env)->GetStaticMethodID(env, class, "main", "([Ljava/lang/String;)V");
	check(env);
	(*env)->CallStaticVoidMethod(env, class, entry, to_strings(env, program->arguments));
	check(env);
	(*vm)->DestroyJavaVM(vm);
	return NULL;
}

void jvm_run(const char *root, const char *main_class, char **arguments)
{
	struct program program = {
		.create = dlsym(open_library(find_home(root)), "JNI_CreateJavaVM"),
		.main_class = main_class,
		.arguments = arguments,
	};
	pthread_attr_t attributes;
	pthread_t thread;
	int error;

	if (!program.create)
		fail("cannot load Java: %s", dlerror());
	/* The JVM cannot guard the stack of a process's first thread. */
	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, MAIN_STACK_BYTES);
	error = pthread_create(&thread, &attributes, run, &program);
	if (error)
		fail("cannot start a thread: %s", strerror(error));
	pthread_join(thread, NULL);
	exit(0);
}

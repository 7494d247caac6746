string greeting;
if (args.Length > 0 && args[0] != "")
    greeting = "Hello, " + args[0];
System.Console.WriteLine(greeting);

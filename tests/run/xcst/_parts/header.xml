<!-- skipped -->
<h1 xmlns:xi='http://www.w3.org/2001/XInclude'>{name}: <xi:include href='motto.txt' parse='text'/>!</h1>

<?xml version="1.0" encoding="UTF-8"?>
<rss  xmlns:atom="http://www.w3.org/2005/Atom" 
      xmlns:media="http://search.yahoo.com/mrss/" 
      xmlns:content="http://purl.org/rss/1.0/modules/content/" 
      xmlns:dc="http://purl.org/dc/elements/1.1/" 
      version="2.0">
<channel>
<title>Tides 101</title>
<link>https://example.org/tides/</link>
<atom:link href="https://example.org/tides/index.xml" rel="self" type="application/rss+xml"/>
<description></description>
<generator>quarto-1.10.18</generator>
<lastBuildDate>Wed, 09 Sep 2026 00:00:00 GMT</lastBuildDate>
<item>
  <title>Springs and neaps</title>
  <link>https://example.org/tides/notes/springs.html</link>
  <description><![CDATA[ 




<p>When the sun and the moon pull in line, the range is at its greatest.</p>



 ]]></description>
  <guid>https://example.org/tides/notes/springs.html</guid>
  <pubDate>Wed, 09 Sep 2026 00:00:00 GMT</pubDate>
</item>
<item>
  <title>The pull of the moon</title>
  <link>https://example.org/tides/notes/moon.html</link>
  <description><![CDATA[ 




<p>The moon raises two bulges of water, so most coasts see two high tides a day.</p>



 ]]></description>
  <guid>https://example.org/tides/notes/moon.html</guid>
  <pubDate>Wed, 02 Sep 2026 00:00:00 GMT</pubDate>
</item>
</channel>
</rss>

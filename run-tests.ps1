# Runs quarto-smoke from a checkout. The first call installs Deno and the packages, through npm.
# `run-tests.ps1 --deno ARGS` runs that Deno itself, from the checkout's top.
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $false

function Fail($message, $fix) {
  [Console]::Error.WriteLine("error: $message`n  fix: $fix")
  exit 2
}

function Find-Program($name) {
  Get-Command $name -CommandType Application -ErrorAction Ignore | Select-Object -First 1
}

# The arguments as they were typed, where PowerShell has taken them apart.
$words = @()
$line = [Environment]::GetCommandLineArgs()
$name = Split-Path $PSCommandPath -Leaf
$at = 0..($line.Count - 1) | Where-Object { $line[$_].EndsWith($name) } | Select-Object -First 1
if (-not $MyInvocation.Line -and $at) {
  # `pwsh -File` splits --reporter=json:FILE at the colon.
  $words = @($line | Select-Object -Skip ($at + 1))
} else {
  # A prompt makes a list of --profile=a,b. Any other list holds several arguments.
  foreach ($arg in $args) {
    $parts = @(foreach ($part in $arg) { [string]$part })
    $isOneValue = $parts.Count -gt 1 -and (
      ($parts[0] -like '--*=*' -and $parts[1] -notlike '-*') -or
      ($words.Count -gt 0 -and $words[-1] -eq '--profile'))
    if ($isOneValue) { $words += $parts -join ',' } else { $words += $parts }
  }
}

$script = Get-Item -LiteralPath $PSCommandPath -Force
if ($script.LinkType -eq 'SymbolicLink') { $script = $script.ResolveLinkTarget($true) }
$root = Split-Path $script.FullName
$lock = Join-Path $root 'package-lock.json'
$stamp = Join-Path $root 'node_modules/.quarto-smoke-lock.json'
$isCurrent = [IO.File]::Exists($stamp) -and
  [IO.File]::ReadAllText($stamp) -ceq [IO.File]::ReadAllText($lock)
if (-not $env:QUARTO_TESTS_NO_CONFIG -and -not $isCurrent) {
  $npm = Find-Program 'npm'
  if (-not $npm) {
    Fail 'Cannot install the packages: npm was not found' 'Install Node.js 20 or later, from https://nodejs.org.'
  }
  [Console]::Error.WriteLine('Installing Deno and the packages, once')
  Push-Location -LiteralPath $root
  try {
    # No package needs its install script. Deno's binary is put in place by its first run.
    & $npm 'ci' '--ignore-scripts' '--include=dev' '--no-audit' '--no-fund' '--loglevel=error' | Out-Null
    if ($LASTEXITCODE -ne 0) { Fail 'Cannot install the packages: npm failed' 'See its message above.' }
    node 'node_modules/deno/bin.cjs' '--version' | Out-Null
  } finally { Pop-Location }
  [IO.File]::Copy($lock, $stamp, $true)
}

$deno = 'deno.exe', 'deno' | ForEach-Object { Join-Path $root "node_modules/deno/$_" } |
  Where-Object { [IO.File]::Exists($_) } | Select-Object -First 1
if (-not $deno) {
  $deno = Find-Program 'deno'
  if (-not $deno -or "$(& $deno '--version')" -notmatch '^deno (2\.([7-9]|[1-9][0-9])|[3-9])') {
    Fail 'Cannot find Deno 2.7 or later' 'Unset QUARTO_TESTS_NO_CONFIG, or put Deno on PATH.'
  }
}

$variables = @{ DENO_NO_UPDATE_CHECK = '1' }
$folder = $PWD.Path
if ($words.Count -gt 0 -and $words[0] -eq '--deno') {
  $folder = $root
  $words = @($words | Select-Object -Skip 1)
} else {
  $words = @('run', '--allow-all', '--no-check', (Join-Path $root 'runner/cli/main.ts')) + $words
  $called = $MyInvocation.InvocationName
  $variables.QUARTO_SMOKE_LAUNCHER = if ($called -like '*.ps1') { $called } else { $PSCommandPath }
  # runner/base/deno_dir.ts says why.
  $variables.QUARTO_SMOKE_CALLERS_DENO_DIR = if ($env:DENO_DIR) { $env:DENO_DIR } else { 'default' }
  $cache = $env:XDG_CACHE_HOME, $env:LOCALAPPDATA, (Join-Path $HOME '.cache') -ne $null -ne ''
  $variables.DENO_DIR = Join-Path $cache[0] 'quarto-smoke/deno'
}

# Outside Windows, PowerShell expands * in an argument unless the call itself has it in quotes.
$quoted = for ($index = 0; $index -lt $words.Count; $index++) { '"$($words[' + $index + '])"' }
# The variables belong to the caller's session, and go back to what they were.
$before = @{}
$status = 2
Push-Location -LiteralPath $folder
try {
  foreach ($key in $variables.Keys) {
    $before[$key] = (Get-Item "env:$key" -ErrorAction Ignore).Value
    Set-Item "env:$key" $variables[$key]
  }
  & ([scriptblock]::Create("& `$deno $quoted"))
  $status = $LASTEXITCODE
} catch {
  Fail "Cannot start Deno: $_" 'Delete node_modules, and run this again.'
} finally {
  Pop-Location
  foreach ($key in $before.Keys) {
    if ($null -eq $before[$key]) { Remove-Item "env:$key" } else { Set-Item "env:$key" $before[$key] }
  }
}
exit $status

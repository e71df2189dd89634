# Runs quarto-smoke from a checkout. The first call installs Deno and the packages, through npm.
$lock = Join-Path $PSScriptRoot 'package-lock.json'
$stamp = Join-Path $PSScriptRoot 'node_modules/.quarto-smoke-lock.json'
$current = (Test-Path $stamp) -and ((Get-FileHash $stamp).Hash -eq (Get-FileHash $lock).Hash)
if (-not $env:QUARTO_TESTS_NO_CONFIG -and -not $current) {
  Push-Location $PSScriptRoot
  npm ci '--ignore-scripts' '--include=dev' '--no-audit' '--no-fund' '--loglevel=error' | Out-Null
  $installed = $?
  node 'node_modules/deno/bin.cjs' '--version' | Out-Null
  Pop-Location
  if (-not $installed) { exit 2 }
  Copy-Item $lock $stamp
}
$deno = Join-Path $PSScriptRoot 'node_modules/deno/deno.exe'
if (-not (Test-Path $deno)) { $deno = Join-Path $PSScriptRoot 'node_modules/deno/deno' }
if (-not (Test-Path $deno)) { $deno = 'deno' }
$env:QUARTO_SMOKE_LAUNCHER = $MyInvocation.InvocationName
$main = Join-Path $PSScriptRoot 'runner/cli/main.ts'
# runner/base/deno_dir.ts says why.
$callers = $env:DENO_DIR
$env:QUARTO_SMOKE_CALLERS_DENO_DIR = if ($callers) { $callers } else { 'default' }
$env:DENO_DIR = Join-Path ([Environment]::GetFolderPath('LocalApplicationData')) 'quarto-smoke/deno'
try { & $deno run '--allow-all' '--no-check' $main @args }
finally {
  $env:DENO_DIR = $callers
  $env:QUARTO_SMOKE_CALLERS_DENO_DIR = $null
}
exit $LASTEXITCODE
